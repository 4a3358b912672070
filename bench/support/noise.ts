import { joinSamples, SAMPLE_RATE, toSample } from "#shared/audio/pcm";

const BLOCK = 2048;

function loudestEnergy(samples: Int16Array): number {
  let loudest = 0;
  for (let start = 0; start + BLOCK <= samples.length; start += BLOCK) {
    loudest = Math.max(
      loudest,
      samples.subarray(start, start + BLOCK).reduce((energy, sample) => energy + sample ** 2, 0),
    );
  }
  return loudest;
}

/** Picovoice's method: the clip's loudest block is `decibels` above that of the noise, and the sum peaks at half scale. */
export function withNoise(clip: Int16Array, noise: Int16Array, decibels: number | undefined, seed: number): Int16Array {
  if (decibels === undefined) return clip;
  const start = (seed * 627_523) % (noise.length - clip.length);
  const stretch = noise.subarray(start, start + clip.length);
  const gain = Math.sqrt(loudestEnergy(clip) / loudestEnergy(stretch) / 10 ** (decibels / 10));
  const sum = Float32Array.from(clip, (sample, index) => sample + gain * stretch[index]);
  const peak = sum.reduce((largest, sample) => Math.max(largest, Math.abs(sample)), 0);
  return Int16Array.from(sum, (sample) => toSample((sample * 16384) / peak));
}

export function padded(clip: Int16Array, seconds: number): Int16Array {
  const silence = new Int16Array(seconds * SAMPLE_RATE);
  return joinSamples([silence, clip, silence]);
}
