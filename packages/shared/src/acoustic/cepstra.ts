import { FRAME_SAMPLES, SAMPLE_RATE } from "../audio/pcm.js";
import { PowerSpectrum } from "../audio/spectrum.js";
import type { FilterBankShape } from "./model.js";
import { NoiseSubtraction } from "./noise-subtraction.js";

export const CEPSTRUM_LENGTH = 13;

const WINDOW_SAMPLES = 410;
const FFT_SIZE = 512;
const PRE_EMPHASIS = 0.97;
const HAMMING = Float64Array.from(
  { length: WINDOW_SAMPLES },
  (_, index) => 0.54 - 0.46 * Math.cos((2 * Math.PI * index) / (WINDOW_SAMPLES - 1)),
);

interface MelFilter {
  firstBin: number;
  weights: Float64Array;
}

/** Turns a stream of 10 ms frames into mel band energies, as the acoustic model was trained on them. */
export class MelAnalyser {
  private readonly spectrum = new PowerSpectrum(FFT_SIZE);
  private readonly history = new Float64Array(WINDOW_SAMPLES);
  private readonly filters: MelFilter[];
  private previousSample = 0;

  /** A `warp` above 1 reads the bands from higher frequencies, which suits a shorter vocal tract. */
  constructor(shape: FilterBankShape, warp = 1) {
    this.filters = melFilters(shape, warp);
  }

  /** The energies of the window that ends with this frame. */
  push(frame: Int16Array): Float64Array {
    const { history, spectrum } = this;
    history.copyWithin(0, FRAME_SAMPLES);
    for (let index = 0; index < FRAME_SAMPLES; index++) {
      history[WINDOW_SAMPLES - FRAME_SAMPLES + index] = frame[index] - PRE_EMPHASIS * this.previousSample;
      this.previousSample = frame[index];
    }
    for (let index = 0; index < WINDOW_SAMPLES; index++) spectrum.input[index] = history[index] * HAMMING[index];
    const power = spectrum.compute();
    const energies = new Float64Array(this.filters.length);
    for (let band = 0; band < energies.length; band++) {
      const { firstBin, weights } = this.filters[band];
      for (let index = 0; index < weights.length; index++) energies[band] += weights[index] * power[firstBin + index];
    }
    return energies;
  }
}

function melFilters({ lowerf, upperf, nfilt }: FilterBankShape, warp: number): MelFilter[] {
  const binHertz = SAMPLE_RATE / FFT_SIZE;
  const [lowMel, highMel] = [lowerf, upperf].map((hertz) => Math.log(1 + (hertz * warp) / 700));
  const edge = (index: number): number =>
    Math.round((700 * (Math.exp(lowMel + ((highMel - lowMel) * index) / (nfilt + 1)) - 1)) / binHertz);
  return Array.from({ length: nfilt }, (_, band) => {
    const [low, centre, high] = [edge(band), edge(band + 1), edge(band + 2)];
    const unitArea = 2 / ((high - low) * binHertz);
    const weights = Float64Array.from({ length: high - low }, (_, index) => {
      return unitArea * Math.min(index / (centre - low), (high - low - index) / (high - centre));
    });
    return { firstBin: low, weights };
  });
}

/** Returns the function that takes mel energies to a liftered cepstrum. */
export function cepstralTransform({ nfilt, lifter }: FilterBankShape): (energies: Float64Array) => Float32Array {
  const basis = new Float64Array(nfilt * CEPSTRUM_LENGTH);
  for (let order = 0; order < CEPSTRUM_LENGTH; order++) {
    const lift = 1 + (lifter / 2) * Math.sin((order * Math.PI) / lifter);
    const scale = lift * Math.sqrt((order === 0 ? 1 : 2) / nfilt);
    for (let band = 0; band < nfilt; band++) {
      basis[band * CEPSTRUM_LENGTH + order] = scale * Math.cos((Math.PI * order * (band + 0.5)) / nfilt);
    }
  }
  return (energies) => {
    const cepstrum = new Float32Array(CEPSTRUM_LENGTH);
    for (let band = 0; band < nfilt; band++) {
      const level = Math.log(energies[band] + 1e-4);
      for (let order = 0; order < CEPSTRUM_LENGTH; order++) {
        cepstrum[order] += level * basis[band * CEPSTRUM_LENGTH + order];
      }
    }
    return cepstrum;
  };
}

/** The cepstrum of each frame of a clip, as the decoder computes them. */
export function cepstraOf(samples: Int16Array, shape: FilterBankShape, warp = 1): Float32Array[] {
  const analyser = new MelAnalyser(shape, warp);
  const subtraction = new NoiseSubtraction();
  const transform = cepstralTransform(shape);
  const cepstra: Float32Array[] = [];
  for (let end = FRAME_SAMPLES; end <= samples.length; end += FRAME_SAMPLES) {
    const energies = analyser.push(samples.subarray(end - FRAME_SAMPLES, end));
    if (end >= WINDOW_SAMPLES) cepstra.push(transform(subtraction.apply(energies)));
  }
  return cepstra;
}
