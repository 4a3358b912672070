import { readFileSync } from "node:fs";
import FFT from "fft.js";
import { SAMPLE_RATE, toSample } from "#shared/audio/pcm";
import { packageFile } from "#shared/base/package-file";

const [WINDOW, HOP] = [1024, 256];
/** The prediction filter's greatest length and its delay, in frames. It covers echo from 30 ms to half a second. */
const [MOST_TAPS, DELAY] = [28, 2];
/** Frames of audio needed for each tap. With more taps, the filter would predict and remove the speech itself. */
const FRAMES_A_TAP = 7;
/** WPE iterations. Each weights the frames by the previous one's result. */
const ROUNDS = 2;
/** If no more than this share of the energy is removed, the input is returned: even dry speech is that predictable. */
const LEAST_ECHO = 0.015;
/** Only the bins below 5 kHz are filtered. Above that, a room's echo decays quickly by itself. */
const BINS = (WINDOW * 5000) / SAMPLE_RATE;
/** The WebAssembly kernel's own data lies below this address. */
const FIRST_BYTE = 1024;

const HANN = Float64Array.from({ length: WINDOW }, (_, at) => Math.sin((Math.PI * at) / WINDOW) ** 2);
/** The sum of the squared overlapping windows, by which overlap-add is normalised. */
const OVERLAP = (3 / 8) * (WINDOW / HOP);

interface Kernel {
  removeTail(...args: [heard: number, cleaned: number, scratch: number, ...sizes: number[]]): void;
}

let loaded: { memory: WebAssembly.Memory; kernel: Kernel; fft: FFT } | undefined;

/**
 * Takes a room's late echo out of an utterance, by weighted prediction error (WPE): in each frequency bin,
 * what earlier frames can predict is echo. It needs no training.
 */
export function dereverberated(samples: Int16Array): Int16Array {
  loaded ??= load();
  const { memory, kernel, fft } = loaded;
  const frames = 4 * Math.ceil((samples.length + WINDOW - HOP) / HOP / 4);
  const taps = Math.min(MOST_TAPS, Math.floor(frames / FRAMES_A_TAP));
  if (taps === 0) return samples;
  // Counted in floats. Each bin has four rows: the real and imaginary parts of what was heard, and of the result.
  const stride = frames + DELAY + taps;
  const rowOf = (bin: number, row: number): number => FIRST_BYTE / 4 + (4 * bin + row + 1) * stride - frames;
  const scratch = rowOf(BINS, 0);
  const size = scratch + 3 * stride + 4 * taps * (taps + 1);
  memory.grow(Math.max(0, Math.ceil((4 * size - memory.buffer.byteLength) / 65536)));
  const rows = new Float32Array(memory.buffer, 0, size).fill(0, FIRST_BYTE / 4);
  const [window, spectrum, complex] = [1, 2, 2].map((times) => new Float64Array(times * WINDOW));
  const startOf = (frame: number): number => (frame + 1) * HOP - WINDOW;

  for (let frame = 0; frame < frames; frame++) {
    for (let at = 0, from = startOf(frame); at < WINDOW; at++, from++)
      window[at] = from >= 0 && from < samples.length ? HANN[at] * samples[from] : 0;
    fft.realTransform(spectrum, window);
    for (let bin = 0, at = rowOf(0, 0) + frame; bin < BINS; bin++, at += 4 * stride) {
      rows[at] = rows[at + 2 * stride] = spectrum[2 * bin];
      rows[at + stride] = rows[at + 3 * stride] = spectrum[2 * bin + 1];
    }
  }
  for (let bin = 0; bin < BINS; bin++) {
    for (let round = 0; round < ROUNDS; round++)
      kernel.removeTail(4 * rowOf(bin, 0), 4 * rowOf(bin, 2), 4 * scratch, frames, 4 * stride, taps, DELAY);
  }
  const result = Float32Array.from(samples);
  spectrum.fill(0);
  for (let frame = 0; frame < frames; frame++) {
    for (let bin = 0, at = rowOf(0, 0) + frame; bin < BINS; bin++, at += 4 * stride) {
      spectrum[2 * bin] = rows[at] - rows[at + 2 * stride];
      spectrum[2 * bin + 1] = rows[at + stride] - rows[at + 3 * stride];
    }
    fft.completeSpectrum(spectrum);
    fft.inverseTransform(complex, spectrum);
    const start = startOf(frame);
    for (let at = Math.max(0, -start); at < Math.min(WINDOW, samples.length - start); at++)
      result[start + at] -= (HANN[at] * complex[2 * at]) / OVERLAP;
  }
  let [energy, removed] = [0, 0];
  for (let at = 0; at < samples.length; at++) {
    energy += samples[at] ** 2;
    removed += (samples[at] - result[at]) ** 2;
  }
  return removed > LEAST_ECHO * energy ? samples.map((_, at) => toSample(result[at])) : samples;
}

function load(): NonNullable<typeof loaded> {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const module = new WebAssembly.Module(readFileSync(packageFile("dist/echo-tails.wasm")));
  const kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernel;
  return { memory, kernel, fft: new FFT(WINDOW) };
}
