import { setTimeout as delay } from "node:timers/promises";
import { FLAT_LINE, FlatLine } from "#shared/audio/flat-line";
import { MissingRecorder, microphone } from "#shared/audio/microphone";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { causeOf } from "#shared/base/errors";
import type { Settings } from "#shared/settings/schema";

const [FIRST_WAIT_MS, LONGEST_WAIT_MS] = [500, 5000];
/** Once a recorder has run this long, the wait before a restart goes back to FIRST_WAIT_MS. */
const STABLE_RUN_MS = 30_000;

const BLANK = `${FLAT_LINE} Check audio.device, and its level in alsamixer.`;

/**
 * Microphone audio from a recorder that is restarted whenever it fails. `report` is called with each new fault, and
 * with undefined on recovery. `onBreak` is called at each gap in the audio.
 */
export async function* steadyMicrophone(
  settings: Settings,
  signal: AbortSignal,
  report: (fault: string | undefined) => void,
  onBreak: () => void,
): AsyncGenerator<Int16Array> {
  const flatLine = new FlatLine();
  let fault: string | undefined = "not started";
  const change = (next: string | undefined): void => {
    if (next !== fault) report(next);
    fault = next;
  };
  for (let wait = FIRST_WAIT_MS; !signal.aborted; wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
    const started = performance.now();
    try {
      for await (const samples of microphone(settings, signal)) {
        flatLine.note(samples, samples.BYTES_PER_ELEMENT, SAMPLE_RATE);
        change(flatLine.isDead ? BLANK : undefined);
        yield samples;
      }
    } catch (error) {
      if (error instanceof MissingRecorder) throw error;
      change(causeOf(error));
    }
    onBreak();
    if (performance.now() - started > STABLE_RUN_MS) wait = FIRST_WAIT_MS;
    await delay(wait, undefined, { signal }).catch(() => {});
  }
}
