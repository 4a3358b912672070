import { setTimeout as delay } from "node:timers/promises";
import { SAMPLE_RATE } from "#shared/audio/pcm";

const BURST_MS = 150;

/**
 * Batches live audio while `canWait` is true. Processing in bursts takes far less CPU time, as the caches stay warm.
 */
export async function* inBursts(audio: AsyncIterable<Int16Array>, canWait: () => boolean): AsyncGenerator<Int16Array> {
  for await (const chunk of audio) {
    yield chunk;
    // A long chunk comes from a file or from a backlog, and waiting would only add delay.
    const isLive = (1000 * chunk.length) / SAMPLE_RATE < 2 * BURST_MS;
    if (isLive && canWait()) await delay(BURST_MS);
  }
}
