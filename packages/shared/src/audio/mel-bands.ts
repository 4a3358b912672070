import { FRAME_SAMPLES, SAMPLE_RATE } from "./pcm.js";
import { PowerSpectrum } from "./spectrum.js";

/** Frames per step of Earshot's own networks, the speech detector and the wake word network. */
export const STEP_FRAMES = 2;
export const BANDS = 32;
export const WINDOW = 512;
/** The floor of a band's power, at about the quantisation noise of 16-bit audio. */
const LEAST_POWER = 1e-3;

const HANN = Float64Array.from(
  { length: WINDOW },
  (_, at) => (0.5 - 0.5 * Math.cos((2 * Math.PI * at) / WINDOW)) / WINDOW,
);
/** The edges of the triangular filters, in FFT bins. Band n starts at edge n, peaks at n + 1 and ends at n + 2. */
export const BAND_EDGES = Array.from({ length: BANDS + 2 }, (_, index) => {
  const [low, high] = [100, 7000].map((hertz) => Math.log1p(hertz / 700));
  return (700 * Math.expm1(low + ((high - low) * index) / (BANDS + 1)) * WINDOW) / SAMPLE_RATE;
});

/** The power in each mel band of a stream, as `training/speech_detector/sources.py` computes it. */
export class MelBands {
  private readonly spectrum = new PowerSpectrum(WINDOW);
  private readonly window = new Float32Array(WINDOW);
  private frames = 0;

  /** Returns the band powers once every STEP_FRAMES frames, and undefined in between. */
  push(frame: Int16Array): Float32Array | undefined {
    this.window.copyWithin(0, FRAME_SAMPLES).set(frame, WINDOW - FRAME_SAMPLES);
    if (++this.frames % STEP_FRAMES !== 0) return undefined;
    for (let at = 0; at < WINDOW; at++) this.spectrum.input[at] = this.window[at] * HANN[at];
    const power = this.spectrum.compute();
    const bands = new Float32Array(BANDS);
    for (let band = 0; band < BANDS; band++) {
      const [low, middle, high] = [BAND_EDGES[band], BAND_EDGES[band + 1], BAND_EDGES[band + 2]];
      let sum = LEAST_POWER;
      for (let bin = Math.ceil(low); bin < high; bin++)
        sum += power[bin] * Math.min((bin - low) / (middle - low), (high - bin) / (high - middle));
      bands[band] = sum;
    }
    return bands;
  }
}
