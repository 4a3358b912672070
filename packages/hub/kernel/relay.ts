// AssemblyScript. A WebAssembly function table accepts only WebAssembly functions, so `relay` wraps a JavaScript one.
// See `withScoring` in src/asr/engines/sphinx/soundswallower-module.ts.

declare function target(a: i32, b: i32, c: i32, d: i32, e: i32, f: i32, g: i32): i32;

export function relay(a: i32, b: i32, c: i32, d: i32, e: i32, f: i32, g: i32): i32 {
  return target(a, b, c, d, e, f, g);
}
