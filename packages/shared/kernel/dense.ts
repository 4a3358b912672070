// AssemblyScript: a fully connected layer, in WebAssembly SIMD. The memory layout is set by src/models/layers.ts.

/** `rows` is a multiple of 16. For each group of 16 outputs, `weights` holds 16 biases, then 16 weights per input. */
export function dense(weights: usize, rows: usize, input: usize, width: usize, out: usize): void {
  for (const last = out + rows * 4; out < last; out += 64) {
    let a = v128.load(weights);
    let b = v128.load(weights, 16);
    let c = v128.load(weights, 32);
    let d = v128.load(weights, 48);
    weights += 64;
    for (let at = input; at < input + width * 4; at += 4, weights += 64) {
      const value = v128.load32_splat(at);
      a = f32x4.add(a, f32x4.mul(value, v128.load(weights)));
      b = f32x4.add(b, f32x4.mul(value, v128.load(weights, 16)));
      c = f32x4.add(c, f32x4.mul(value, v128.load(weights, 32)));
      d = f32x4.add(d, f32x4.mul(value, v128.load(weights, 48)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}
