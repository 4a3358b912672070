import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { speak } from "#hub/tts/speak";
import { decodeWav } from "#shared/audio/decode";
import { joinSamples, SAMPLE_RATE, toSample } from "#shared/audio/pcm";
import { encodeWav } from "#shared/audio/wav";
import { packageFile } from "#shared/base/package-file";
import { defaultSettings } from "#shared/settings/schema";
import { inRoom } from "./echoes.js";
import { folderWith } from "./processes.js";

export function clipFile(name: string): string {
  return [`test/audio/${name}.wav`, `assets/demo/${name}.wav`].map(packageFile).find(existsSync) ?? name;
}

/** Clips by name and seconds of silence, one after the other. */
export function sound(...parts: (string | number | Int16Array)[]): Int16Array {
  return joinSamples(
    parts.map((part) => {
      if (typeof part === "number") return new Int16Array(Math.round(part * SAMPLE_RATE));
      return typeof part === "string" ? decodeWav(readFileSync(clipFile(part))) : part;
    }),
  );
}

/** A sentence in one of the built-in voices. */
export async function spoken(text: string, voice = "rms"): Promise<Int16Array> {
  return sound(0.2, decodeWav(await speak(text, { ...defaultSettings, "text-to-speech.voice": voice })), 0.2);
}

export function wavFile(samples: Int16Array): string {
  return join(folderWith({ "sound.wav": encodeWav(samples) }), "sound.wav");
}

/** Adds a steady, dull noise like that of a fan. */
export function withFan(samples: Int16Array, amplitude: number): Int16Array {
  let [random, smooth] = [7, 0];
  return samples.map((sample) => {
    random = (Math.imul(random, 1103515245) + 12345) | 0;
    smooth = 0.8 * smooth + random / 2 ** 31;
    return toSample(sample + amplitude * smooth);
  });
}

export function* chunksOf<T extends Int16Array | Buffer>(whole: T, size: number): Generator<T> {
  for (let start = 0; start < whole.length; start += size) yield whole.subarray(start, start + size) as T;
}

/** The sound in a room whose echo dies away by 60 dB in half a second, and has twice the energy of the direct sound. */
export function withEcho(samples: Int16Array, seed = 1): Int16Array {
  return inRoom(samples, 0.5, 2, 0.5, seed);
}

/** Adds unbroken talk, whose peak is 14 dB below that of the samples. */
export async function withTelevision(samples: Int16Array): Promise<Int16Array> {
  const news = "The council met again on Monday and after a long debate agreed to repair the old bridge over the river";
  const once = (await spoken(news, "awb")).subarray(0.4 * SAMPLE_RATE, -0.4 * SAMPLE_RATE);
  const talk = withEcho(sound(...Array(Math.ceil(samples.length / once.length)).fill(once)), 2);
  const [own, other] = [samples, talk].map((each) => each.reduce((peak, sample) => Math.max(peak, Math.abs(sample))));
  return samples.map((sample, at) => toSample(sample + (0.2 * own * talk[at]) / other));
}
