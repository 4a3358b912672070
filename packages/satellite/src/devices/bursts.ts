import { setTimeout as delay } from "node:timers/promises";
import { SAMPLE_RATE } from "#shared/audio/pcm";

const BURST_MS = 150;

/** Lets live audio pile up while nobody waits for it. The same work costs far less in a burst, when the caches are warm. */
export async function* inBursts(audio: AsyncIterable<Int16Array>, canWait: () => boolean): AsyncGenerator<Int16Array> {
  for await (const chunk of audio) {
    yield chunk;
    // A longer chunk comes from a file, or after falling behind.
    const isLive = (1000 * chunk.length) / SAMPLE_RATE < 2 * BURST_MS;
    if (isLive && canWait()) await delay(BURST_MS);
  }
}
