import { CEPSTRUM_LENGTH } from "./cepstra.js";

/** A cepstrum with its first and second differences. */
export const FEATURE_LENGTH = 3 * CEPSTRUM_LENGTH;

/** How many frames on each side the differences use. */
export const FEATURE_REACH = 3;

export function meanCepstrum(cepstra: readonly Float32Array[]): Float32Array {
  const mean = new Float32Array(CEPSTRUM_LENGTH);
  for (const cepstrum of cepstra) {
    for (let order = 0; order < CEPSTRUM_LENGTH; order++) mean[order] += cepstrum[order] / cepstra.length;
  }
  return mean;
}

/**
 * The feature vector of one frame, after cepstral mean subtraction. The first and last cepstra are repeated as padding.
 */
export function featuresAt(cepstra: readonly Float32Array[], frame: number, mean: Float32Array): Float32Array {
  const at = (offset: number): Float32Array => cepstra[Math.max(0, Math.min(cepstra.length - 1, frame + offset))];
  const [back3, back2, back1, now, ahead1, ahead2, ahead3] = [at(-3), at(-2), at(-1), at(0), at(1), at(2), at(3)];
  const features = new Float32Array(FEATURE_LENGTH);
  for (let order = 0; order < CEPSTRUM_LENGTH; order++) {
    features[order] = now[order] - mean[order];
    features[CEPSTRUM_LENGTH + order] = ahead2[order] - back2[order];
    features[2 * CEPSTRUM_LENGTH + order] = ahead3[order] - back1[order] - (ahead1[order] - back3[order]);
  }
  return features;
}
