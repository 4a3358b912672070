import { FRAME_SAMPLES } from "../audio/pcm.js";
import { dynamicsOf, levelsOf } from "../vad/level.js";
import { align } from "./alignment.js";
import { CEPSTRUM_LENGTH, CepstrumStream, SpectrumStream, WINDOW_LEAD_FRAMES } from "./cepstra.js";
import { featuresAt, meanCepstrum } from "./features.js";
import { expectedCepstrum, type PhoneModel } from "./model.js";
import type { ScoredFrame, SenoneScorer } from "./scorer.js";
import type { StateChain } from "./state-chain.js";

/** Every clip is brought to this level, in dB, so that a microphone's gain makes no difference. */
const PEAK_LEVEL = 72;
/**
 * The peak-to-peak size of a dither 55 dB below the peak. It is added because the model was not trained on digital
 * silence.
 */
const DITHER_WIDTH = 10 ** ((PEAK_LEVEL - 55) / 20) * Math.sqrt(12);
/** The frequency warps that are tried, for vocal tract length normalisation (VTLN). */
const WARPS = [1, 0.94, 0.88, 1.06, 1.12];
/** Warps are compared on up to MOST_PROBES frames within VOWEL_RANGE dB of the peak. Such frames hold the vowels. */
const [VOWEL_RANGE, MOST_PROBES] = [20, 60];
/** Noise subtraction adapts slowly, so it is primed with this many frames of the mean of the clip's quietest sixth. */
const PRIMING_FRAMES = 300;

/** Speech as senone scores for each frame. */
export interface Clip {
  model: PhoneModel;
  frames: ScoredFrame[];
  adaptedTo(chain: StateChain): ScoredFrame[];
}

/** Scores a clip of speech against every senone, after normalising its level, cepstral mean and vocal tract length. */
export class ScoredClip implements Clip {
  readonly model: PhoneModel;
  readonly frames: ScoredFrame[] = [];
  private readonly cepstra: Float32Array[] = [];

  constructor(
    samples: Int16Array,
    private readonly scorer: SenoneScorer,
  ) {
    this.model = scorer.model;
    const levels = levelsOf(samples);
    if (levels.length <= WINDOW_LEAD_FRAMES) return;
    const { peak } = dynamicsOf(levels);
    const spectra = spectraOf(samples, 10 ** ((PEAK_LEVEL - peak) / 20));
    const quietest = [...levels.keys()].sort((a, b) => levels[a] - levels[b]).slice(0, Math.ceil(levels.length / 6));
    const background = spectra[0].map(
      (_, bin) => quietest.reduce((sum, frame) => sum + spectra[frame][bin], 0) / quietest.length,
    );
    const vowels = [...levels.keys()].filter((frame) => levels[frame] > peak - VOWEL_RANGE);
    const probes = vowels.filter((_, index) => index % Math.max(3, Math.ceil(vowels.length / MOST_PROBES)) === 0);
    let bestFit = Number.NEGATIVE_INFINITY;
    for (const warp of WARPS) {
      const stream = new CepstrumStream(scorer.model.filterBank, warp);
      stream.prime(background, PRIMING_FRAMES);
      const cepstra = spectra.map((spectrum) => stream.push(spectrum));
      const mean = meanCepstrum(cepstra);
      const fit = probes.reduce((sum, frame) => sum + scorer.score(featuresAt(cepstra, frame, mean)).best, 0);
      if (fit > bestFit) [bestFit, this.cepstra] = [fit, cepstra];
    }
    this.frames = this.scoreWith(meanCepstrum(this.cepstra));
  }

  /**
   * Scores the clip again, assuming that it holds the chain's words. In a short clip, the cepstral mean depends on the
   * words as much as on the microphone, so the words' expected share is first removed from the mean.
   */
  adaptedTo(chain: StateChain): ScoredFrame[] {
    const { model } = this.scorer;
    const alignment = align(this.frames, chain);
    if (!alignment) return this.frames;
    const residues: Float32Array[] = [];
    for (const { phone, bounds } of alignment.phones) {
      if (phone === model.definition.silence) continue;
      for (let state = 0; state < bounds.length - 1; state++) {
        const expected = expectedCepstrum(model, phone, alignment.senones[bounds[state]]);
        for (const cepstrum of this.cepstra.slice(bounds[state], bounds[state + 1])) {
          residues.push(
            Float32Array.from({ length: CEPSTRUM_LENGTH }, (_, order) => cepstrum[order] - expected[order]),
          );
        }
      }
    }
    return this.scoreWith(meanCepstrum(residues));
  }

  private scoreWith(mean: Float32Array): ScoredFrame[] {
    return this.cepstra.map((_, frame) => this.scorer.score(featuresAt(this.cepstra, frame, mean)));
  }
}

/** One spectrum for each frame, centred on it. */
function spectraOf(samples: Int16Array, gain: number): Float64Array[] {
  const stream = new SpectrumStream();
  const frame = new Float64Array(FRAME_SAMPLES);
  const spectra: Float64Array[] = [];
  // A fixed seed for the dither keeps the result repeatable.
  let random = 1;
  for (let start = 0; start + FRAME_SAMPLES <= samples.length; start += FRAME_SAMPLES) {
    for (let index = 0; index < FRAME_SAMPLES; index++) {
      random = (Math.imul(random, 1664525) + 1013904223) | 0;
      frame[index] = samples[start + index] * gain + (DITHER_WIDTH * random) / 2 ** 32;
    }
    const spectrum = stream.push(frame);
    if (start >= WINDOW_LEAD_FRAMES * FRAME_SAMPLES) spectra.push(spectrum.slice());
  }
  return [spectra[0], ...spectra, spectra[spectra.length - 1]];
}
