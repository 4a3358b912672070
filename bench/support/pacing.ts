import type { Writable } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { toRawBytes } from "#shared/audio/wav";

const CHUNK_SAMPLES = SAMPLE_RATE / 50;

/** Writes audio as a microphone would: each 20 ms once it has passed. `start` is from performance.now(). */
export async function playInto(sink: Writable, samples: Int16Array, start = performance.now()): Promise<void> {
  for (let at = 0; at < samples.length; at += CHUNK_SAMPLES) {
    await delay(Math.max(0, start + (1000 * (at + CHUNK_SAMPLES)) / SAMPLE_RATE - performance.now()));
    sink.write(toRawBytes(samples.subarray(at, at + CHUNK_SAMPLES)));
  }
}
