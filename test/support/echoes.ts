import { SAMPLE_RATE, toSample } from "#shared/audio/pcm";

const REFLECTIONS = 400;

/**
 * The clip as a simulated room would pass it on: random reflections that die away by 60 dB within `seconds`,
 * with `echoShare` times the energy of the direct sound.
 */
export function inRoom(clip: Int16Array, seconds: number, echoShare: number, gain: number, seed: number): Int16Array {
  let state = seed * 7919 + 1;
  const random = (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return state / 2 ** 32 + 0.5;
  };
  const taps = Array.from({ length: REFLECTIONS }, () => random()).map((when) => ({
    delay: Math.round((0.003 + when * seconds * 0.6) * SAMPLE_RATE),
    weight: (random() < 0.5 ? -1 : 1) * 10 ** (-3 * when * 0.6),
  }));
  const scale = Math.sqrt(echoShare / taps.reduce((energy, { weight }) => energy + weight ** 2, 0));
  const sum = Float32Array.from(clip);
  for (const { delay, weight } of taps)
    for (let at = delay; at < clip.length; at++) sum[at] += scale * weight * clip[at - delay];
  return Int16Array.from(sum, (sample) => toSample((gain * sample) / Math.sqrt(1 + echoShare)));
}
