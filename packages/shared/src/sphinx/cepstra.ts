import { FRAME_SAMPLES, SAMPLE_RATE } from "../audio/pcm.js";
import { PowerSpectrum } from "../audio/spectrum.js";
import { NoiseSubtraction } from "./noise-subtraction.js";

export interface FilterBankShape {
  lowerf: number;
  upperf: number;
  nfilt: number;
  lifter: number;
  remove_noise: boolean;
}

export const CEPSTRUM_LENGTH = 13;

const WINDOW_SAMPLES = 410;
const FFT_SIZE = 512;
const PRE_EMPHASIS = 0.97;
const HAMMING = Float64Array.from(
  { length: WINDOW_SAMPLES },
  (_, index) => 0.54 - 0.46 * Math.cos((2 * Math.PI * index) / (WINDOW_SAMPLES - 1)),
);

/** How many earlier frames an analysis window covers, besides its last one. */
export const WINDOW_LEAD_FRAMES = Math.floor(WINDOW_SAMPLES / FRAME_SAMPLES);

/** Turns a stream of 10 ms frames into power spectra, windowed as the acoustic model was trained on them. */
export class SpectrumStream {
  private readonly spectrum = new PowerSpectrum(FFT_SIZE);
  private readonly history = new Float64Array(WINDOW_SAMPLES);
  private previousSample = 0;

  /** The spectrum of the window that ends with this frame. The array is reused by the next call. */
  push(frame: ArrayLike<number>): Float64Array {
    const { history, spectrum } = this;
    this.skip(frame);
    for (let index = 0; index < WINDOW_SAMPLES; index++) spectrum.input[index] = history[index] * HAMMING[index];
    return spectrum.compute();
  }

  /** Takes in a frame whose own spectrum is not needed. */
  skip(frame: ArrayLike<number>): void {
    const { history } = this;
    history.copyWithin(0, FRAME_SAMPLES);
    for (let index = 0; index < FRAME_SAMPLES; index++) {
      history[WINDOW_SAMPLES - FRAME_SAMPLES + index] = frame[index] - PRE_EMPHASIS * this.previousSample;
      this.previousSample = frame[index];
    }
  }
}

interface MelFilter {
  firstBin: number;
  weights: Float64Array;
}

/** Turns a stream of power spectra into liftered mel cepstra. */
export class CepstrumStream {
  private readonly filters: MelFilter[];
  private readonly basis: Float64Array;
  private readonly energies: Float64Array;
  private readonly subtraction?: NoiseSubtraction;

  /** `warp` is the vocal tract length normalisation (VTLN) factor. Values above 1 suit a shorter vocal tract. */
  constructor(shape: FilterBankShape, warp = 1) {
    this.filters = melFilters(shape, warp);
    this.basis = cosineBasis(shape);
    this.energies = new Float64Array(shape.nfilt);
    if (shape.remove_noise) this.subtraction = new NoiseSubtraction();
  }

  /** Initialises the noise estimate, as if the stream had begun with `frames` frames of this spectrum. */
  prime(power: Float64Array, frames: number): void {
    const background = this.filter(power).slice();
    for (let frame = 0; frame < frames; frame++) {
      this.energies.set(background);
      this.subtraction?.apply(this.energies);
    }
  }

  push(power: Float64Array): Float32Array {
    const { basis } = this;
    const energies = this.filter(power);
    this.subtraction?.apply(energies);
    for (let band = 0; band < energies.length; band++) energies[band] = Math.log(energies[band] + 1e-4);
    const cepstrum = new Float32Array(CEPSTRUM_LENGTH);
    for (let order = 0, at = 0; order < CEPSTRUM_LENGTH; order++) {
      let sum = 0;
      for (let band = 0; band < energies.length; band++) sum += energies[band] * basis[at++];
      cepstrum[order] = sum;
    }
    return cepstrum;
  }

  private filter(power: Float64Array): Float64Array {
    const { filters, energies } = this;
    for (let band = 0; band < energies.length; band++) {
      const { firstBin, weights } = filters[band];
      let energy = 0;
      for (let index = 0; index < weights.length; index++) energy += weights[index] * power[firstBin + index];
      energies[band] = energy;
    }
    return energies;
  }
}

function melFilters({ lowerf, upperf, nfilt }: FilterBankShape, warp: number): MelFilter[] {
  const binHertz = SAMPLE_RATE / FFT_SIZE;
  const [lowMel, highMel] = [lowerf, upperf].map((hertz) =>
    Math.log(1 + Math.min(hertz * warp, SAMPLE_RATE / 2) / 700),
  );
  const edge = (index: number): number =>
    Math.round((700 * (Math.exp(lowMel + ((highMel - lowMel) * index) / (nfilt + 1)) - 1)) / binHertz);
  return Array.from({ length: nfilt }, (_, band) => {
    const [low, centre, high] = [edge(band), edge(band + 1), edge(band + 2)];
    const unitArea = 2 / ((high - low) * binHertz);
    const weights = Float64Array.from({ length: high - low }, (_, index) => {
      return unitArea * Math.min(index / (centre - low || 1), (high - low - index) / (high - centre || 1));
    });
    return { firstBin: low, weights };
  });
}

function cosineBasis({ nfilt, lifter }: FilterBankShape): Float64Array {
  return Float64Array.from({ length: nfilt * CEPSTRUM_LENGTH }, (_, index) => {
    const [order, band] = [Math.floor(index / nfilt), index % nfilt];
    const lift = lifter > 0 ? 1 + (lifter / 2) * Math.sin((order * Math.PI) / lifter) : 1;
    return lift * Math.sqrt((order === 0 ? 1 : 2) / nfilt) * Math.cos((Math.PI * order * (band + 0.5)) / nfilt);
  });
}
