import { joinSamples, SAMPLE_RATE, toSample } from "#shared/audio/pcm";

const BLOCK = 2048;

export function loudestEnergy(samples: Int16Array | Float32Array): number {
  let loudest = 0;
  for (let start = 0; start + BLOCK <= samples.length; start += BLOCK) {
    let energy = 0;
    for (let at = start; at < start + BLOCK; at++) energy += samples[at] ** 2;
    loudest = Math.max(loudest, energy);
  }
  return loudest;
}

export function stretchOf(noise: Int16Array, length: number, seed: number): Int16Array {
  const start = (seed * 627_523) % (noise.length - length);
  return noise.subarray(start, start + length);
}

/** Picovoice's method: the clip's loudest block is `decibels` above that of the noise, and the sum peaks at half scale. */
export function withNoise(clip: Int16Array, noise: Int16Array, decibels: number | undefined, seed: number): Int16Array {
  if (decibels === undefined) return clip;
  const stretch = stretchOf(noise, clip.length, seed);
  const gain = Math.sqrt(loudestEnergy(clip) / loudestEnergy(stretch) / 10 ** (decibels / 10));
  const sum = Float32Array.from(clip, (sample, index) => sample + gain * stretch[index]);
  const peak = sum.reduce((largest, sample) => Math.max(largest, Math.abs(sample)), 0);
  return Int16Array.from(sum, (sample) => toSample((sample * 16384) / peak));
}

export function padded(clip: Int16Array, seconds: number): Int16Array {
  const silence = new Int16Array(seconds * SAMPLE_RATE);
  return joinSamples([silence, clip, silence]);
}
