import FFT from "fft.js";
import { joinSamples, SAMPLE_RATE, toSample } from "#shared/audio/pcm";
import { loudestEnergy, stretchOf } from "./noise.js";
import { cutToSpeech } from "./speech-end.js";

export const BACKGROUNDS = ["quiet", "music", "television", "kitchen"] as const;
export type Background = (typeof BACKGROUNDS)[number];

/** In dB below the speech: the kitchen noise that every room has, and the background. */
const [FLOOR_DECIBELS, BACKGROUND_DECIBELS] = [30, 12];
const PEAK = 0.3 * 32768;
const MARGIN_SECONDS = 0.4;

/** Impulse responses, and the unbroken sound of each background. */
export interface Surroundings extends Record<Exclude<Background, "quiet">, Int16Array> {
  rooms: Int16Array[];
}

export interface RoomClip {
  samples: Int16Array;
  /** The sample at which the speaker stops, before the echo does. */
  speechEnd: number;
}

/** The clip as a microphone across a room would hear it. The background can go on for longer before and after it. */
export function acrossRoom(
  clip: Int16Array,
  background: Background,
  surroundings: Surroundings,
  seed: number,
  { before = 0, after = 0 } = {},
): RoomClip {
  const { rooms } = surroundings;
  const { speech, end } = cutToSpeech(clip);
  const [lead, tail] = [before, after].map((seconds) => Math.round((seconds + MARGIN_SECONDS) * SAMPLE_RATE));
  const sum = convolve(joinSamples([new Int16Array(lead), speech, new Int16Array(tail)]), rooms[seed % rooms.length]);
  const loudest = loudestEnergy(sum);
  // However long a background goes on, its level is set by the part that lies under the command.
  const [from, to] = [Math.round(before * SAMPLE_RATE), sum.length - Math.round(after * SAMPLE_RATE)];
  const add = (noise: Int16Array | Float32Array, decibels: number): void => {
    const gain = Math.sqrt(loudest / loudestEnergy(noise.subarray(from, to)) / 10 ** (decibels / 10));
    for (let at = 0; at < sum.length; at++) sum[at] += gain * noise[at];
  };
  add(stretchOf(surroundings.kitchen, sum.length, seed), FLOOR_DECIBELS);
  if (background === "kitchen") {
    add(stretchOf(surroundings.kitchen, sum.length, seed + 1000), BACKGROUND_DECIBELS);
  } else if (background !== "quiet") {
    const played = stretchOf(surroundings[background], SAMPLE_RATE + sum.length, seed);
    const otherRoom = rooms[(seed + (rooms.length >> 1)) % rooms.length];
    add(convolve(played, otherRoom).subarray(SAMPLE_RATE), BACKGROUND_DECIBELS);
  }
  const peak = sum.reduce((largest, sample) => Math.max(largest, Math.abs(sample)), 0);
  return { samples: Int16Array.from(sum, (sample) => toSample((sample * PEAK) / peak)), speechEnd: lead + end };
}

/** As long as the sound, and in step with it: the time that it takes to cross the room is left out. */
export function convolve(sound: Int16Array, response: Int16Array): Float32Array {
  const fft = new FFT(2 ** Math.ceil(Math.log2(sound.length + response.length)));
  const [spectrum, filter] = [sound, response].map((samples) => {
    const [input, output] = [new Float64Array(fft.size), new Float64Array(2 * fft.size)];
    input.set(samples);
    fft.realTransform(output, input);
    fft.completeSpectrum(output);
    return output;
  });
  for (let at = 0; at < spectrum.length; at += 2) {
    const real = spectrum[at] * filter[at] - spectrum[at + 1] * filter[at + 1];
    spectrum[at + 1] = spectrum[at] * filter[at + 1] + spectrum[at + 1] * filter[at];
    spectrum[at] = real;
  }
  fft.inverseTransform(filter, spectrum);
  const peak = response.reduce((largest, sample) => Math.max(largest, Math.abs(sample)), 0);
  const delay = response.findIndex((sample) => Math.abs(sample) > peak / 4);
  return Float32Array.from(sound, (_, at) => filter[2 * (at + delay)]);
}
