import { FRAME_SAMPLES, SAMPLE_RATE } from "#shared/audio/pcm";
import type { OnnxGraph } from "#shared/models/onnx-graph";

const WINDOW = 400;
const BINS = WINDOW / 2 + 1;
/** The spectrogram keeps this many powers of ten below its peak. */
const RANGE = 8;

/** Whisper's log-mel spectrogram, of shape [1, bands, frames], for audio of shape [1, 1, samples] from -1 to 1. */
export function logMel(graph: OnnxGraph, audio: string, bands: number): string {
  const slice = (from: number, to: number, step: number): string =>
    graph.op("Slice", [audio, graph.integers(from), graph.integers(to), graph.integers(2), graph.integers(step)]);
  // Each window is centred on its frame, so the audio is mirrored at both ends.
  const mirrored = [slice(WINDOW / 2, 0, -1), audio, slice(-2, -2 - (WINDOW / 2 - FRAME_SAMPLES), -1)];
  const fourier = graph.constant(fourierBasis(), [2 * BINS, 1, WINDOW]);
  const parts = graph.op("Conv", [graph.op("Concat", mirrored, { axis: 2 }), fourier], { strides: [FRAME_SAMPLES] });
  const filters = graph.constant(melFilters(bands), [bands, 2 * BINS]);
  const power = graph.op("MatMul", [filters, graph.op("Mul", [parts, parts])]);
  const natural = graph.op("Log", [graph.op("Max", [power, graph.scalar(1e-10)])]);
  const decimal = graph.op("Mul", [natural, graph.scalar(Math.LOG10E)]);
  const floor = graph.op("Sub", [graph.op("ReduceMax", [decimal]), graph.scalar(RANGE)]);
  return graph.op("Add", [graph.op("Mul", [graph.op("Max", [decimal, floor]), graph.scalar(1 / 4)]), graph.scalar(1)]);
}

/** The cosines of all bins, then their sines, under a Hann window. */
function fourierBasis(): Float32Array {
  return Float32Array.from({ length: 2 * BINS * WINDOW }, (_, index) => {
    const [row, turn] = [Math.floor(index / WINDOW), (2 * Math.PI * (index % WINDOW)) / WINDOW];
    return (0.5 - 0.5 * Math.cos(turn)) * (row < BINS ? Math.cos(turn * row) : Math.sin(turn * (row - BINS)));
  });
}

/** Slaney's triangles of equal area, once for the cosines and once for the sines. */
function melFilters(bands: number): Float32Array {
  const step = Math.log(6.4) / 27;
  const highest = 15 + Math.log(SAMPLE_RATE / 2 / 1000) / step;
  const edge = (index: number): number => {
    const mel = (highest * index) / (bands + 1);
    return mel < 15 ? (mel * 200) / 3 : 1000 * Math.exp(step * (mel - 15));
  };
  return Float32Array.from({ length: bands * 2 * BINS }, (_, index) => {
    const [low, middle, high] = [0, 1, 2].map((offset) => edge(Math.floor(index / (2 * BINS)) + offset));
    const hertz = ((index % BINS) * SAMPLE_RATE) / WINDOW;
    const height = Math.min((hertz - low) / (middle - low), (high - hertz) / (high - middle));
    return (Math.max(0, height) * 2) / (high - low);
  });
}
