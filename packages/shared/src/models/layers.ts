// Inference for Earshot's own networks, which are too small to justify loading ONNX Runtime.
import { readFileSync } from "node:fs";
import { packageFile } from "../base/package-file.js";

/** The WebAssembly kernel computes this many outputs at a time. */
const LANES = 16;
/** Offsets in the kernel's memory, in floats: of a layer's input, of its output, and of the first weights. */
const [INPUT, OUTPUT, WEIGHTS] = [256, 1280, 2304];

const memory = new WebAssembly.Memory({ initial: 1 });
const module = new WebAssembly.Module(readFileSync(packageFile("dist/dense.wasm")));
const { dense } = new WebAssembly.Instance(module, { env: { memory } }).exports as {
  dense(weights: number, rows: number, input: number, width: number, out: number): void;
};
let [floats, used] = [new Float32Array(memory.buffer), WEIGHTS];

/** A fully connected layer. Its WebAssembly memory is never freed, so load each network only once. */
export class Layer {
  private readonly address = used;
  private readonly width: number;
  private readonly rows: number;

  /** `weights` has one row for each output. */
  constructor(
    readonly weights: Float32Array,
    private readonly bias: Float32Array,
  ) {
    [this.width, this.rows] = [weights.length / bias.length, LANES * Math.ceil(bias.length / LANES)];
    used += this.rows * (this.width + 1);
    memory.grow(Math.max(0, Math.ceil((4 * used - memory.buffer.byteLength) / 65536)));
    floats = new Float32Array(memory.buffer);
    for (let row = 0; row < bias.length; row++) {
      const first = this.address + (row - (row % LANES)) * (this.width + 1) + (row % LANES);
      floats[first] = bias[row];
      for (let at = 0; at < this.width; at++) floats[first + LANES * (at + 1)] = weights[row * this.width + at];
    }
  }

  /** Applies the layer to the concatenation of the arguments. */
  apply(...input: Float32Array[]): Float32Array {
    let at = INPUT;
    for (const part of input) {
      floats.set(part, at);
      at += part.length;
    }
    dense(4 * this.address, this.rows, 4 * INPUT, this.width, 4 * OUTPUT);
    return floats.slice(OUTPUT, OUTPUT + this.bias.length);
  }
}

export function sigmoid(value: number): number {
  return 1 / (1 + Math.exp(-value));
}
