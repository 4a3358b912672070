// AssemblyScript. A WebAssembly function table takes only WebAssembly functions, so this one stands in for JavaScript.

declare function target(a: i32, b: i32, c: i32, d: i32, e: i32, f: i32, g: i32): i32;

export function relay(a: i32, b: i32, c: i32, d: i32, e: i32, f: i32, g: i32): i32 {
  return target(a, b, c, d, e, f, g);
}
