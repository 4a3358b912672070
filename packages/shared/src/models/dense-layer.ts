import type { OnnxGraph } from "./onnx-graph.js";

export type Precision = "int8" | "float32";

/** `weights` has one row of `inputs` numbers for each output. */
export interface Dense {
  weights: Float32Array;
  inputs: number;
  bias?: Float32Array;
}

/**
 * A transformer has a few outlier channels. Rotating blocks of this many channels spreads them out before quantising.
 */
const MIXED_CHANNELS = 32;

/** Adds fully connected layers to an ONNX graph. Their inputs are matrices with one row per position. */
export class DenseLayers {
  /** Quantised inputs by name, so that layers with the same input quantise it only once. */
  private readonly quantised = new Map<string, { bytes: string; peaks: string }>();

  constructor(
    private readonly graph: OnnxGraph,
    private readonly precision: Precision,
  ) {}

  apply(input: string, dense: Dense): string {
    const { graph } = this;
    const product = this.precision === "int8" ? this.multiplyBytes(input, dense) : this.multiplyFloats(input, dense);
    return dense.bias ? graph.op("Add", [product, graph.constant(dense.bias)]) : product;
  }

  private multiplyFloats(input: string, { weights, inputs }: Dense): string {
    const matrix = this.graph.constant(weights, [weights.length / inputs, inputs]);
    return this.graph.op("Gemm", [input, matrix], { transB: 1 });
  }

  private multiplyBytes(input: string, dense: Dense): string {
    const { graph } = this;
    const { bytes, peaks } = this.quantised.get(input) ?? this.quantiseInput(input, dense.inputs);
    this.quantised.set(input, { bytes, peaks });
    const { columns, scales } = quantiseWeights(dense);
    const matrix = graph.constant(columns, [dense.inputs, scales.length]);
    const operands = [bytes, matrix, graph.scalar(1 / 127), graph.constant(scales), this.zeroPoint()];
    return graph.op("Mul", [graph.op("MatMulIntegerToFloat", operands), peaks]);
  }

  /** Quantises an input to 8 bits. Each row has its own scale, so a result does not depend on the rest of the batch. */
  private quantiseInput(input: string, width: number): { bytes: string; peaks: string } {
    const { graph } = this;
    const identity = Float32Array.from({ length: MIXED_CHANNELS ** 2 }, (_, at) =>
      Number(at % (MIXED_CHANNELS + 1) === 0),
    );
    const blocks = graph.op("Reshape", [input, graph.integers(-1, MIXED_CHANNELS)]);
    const product = graph.op("MatMul", [blocks, graph.constant(mix(identity), [MIXED_CHANNELS, MIXED_CHANNELS])]);
    const mixed = graph.op("Reshape", [product, graph.integers(-1, width)]);
    const largest = graph.op("ReduceMax", [graph.op("Abs", [mixed])], { axes: [1] });
    const peaks = graph.op("Add", [largest, graph.scalar(1e-12)]);
    const shares = graph.op("Mul", [mixed, graph.op("Reciprocal", [peaks])]);
    return { bytes: graph.op("QuantizeLinear", [shares, graph.scalar(1 / 127), this.zeroPoint()]), peaks };
  }

  private zeroPoint(): string {
    return this.graph.constant(Uint8Array.of(128), []);
  }
}

/** The Walsh-Hadamard transform of each block, in place. It is a rotation, so doing it to both factors keeps their product. */
function mix(values: Float32Array): Float32Array {
  for (let span = 1; span < MIXED_CHANNELS; span *= 2) {
    for (let start = 0; start < values.length; start += 2 * span) {
      for (let at = start; at < start + span; at++) {
        const [a, b] = [values[at] * Math.SQRT1_2, values[at + span] * Math.SQRT1_2];
        values[at] = a + b;
        values[at + span] = a - b;
      }
    }
  }
  return values;
}

/**
 * Quantises weights to one column of bytes and one scale per output. AVX2 adds adjacent products in 16 bits, so to
 * avoid overflow the scale also keeps the sum of each pair of weights within 127.
 */
function quantiseWeights({ weights, inputs }: Dense): { columns: Int8Array; scales: Float32Array } {
  const outputs = weights.length / inputs;
  const [columns, scales] = [new Int8Array(weights.length), new Float32Array(outputs)];
  for (let output = 0; output < outputs; output++) {
    const row = mix(weights.slice(output * inputs, (output + 1) * inputs));
    let peak = 1e-12;
    for (let at = 0; at < inputs; at += 2)
      peak = Math.max(peak, Math.abs(row[at]), Math.abs(row[at + 1]), Math.abs(row[at] + row[at + 1]));
    scales[output] = peak / 127;
    for (let at = 0; at < inputs; at++) columns[at * outputs + output] = Math.round((row[at] * 127) / peak);
  }
  return { columns, scales };
}
