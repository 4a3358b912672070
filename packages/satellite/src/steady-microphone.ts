import { setTimeout as delay } from "node:timers/promises";
import { MissingRecorder, microphone } from "#shared/audio/microphone";
import { causeOf } from "#shared/faults";
import type { Settings } from "#shared/settings/schema";

const [FIRST_WAIT_MS, LONGEST_WAIT_MS] = [500, 8000];
/** A recorder that has run for this long counts as mended. */
const SOUND_RUN_MS = 30_000;

/** The microphone, started again whenever it fails. `report` gets each change: a fault, or undefined for none. */
export async function* steadyMicrophone(
  settings: Settings,
  signal: AbortSignal,
  report: (fault: string | undefined) => void,
): AsyncGenerator<Int16Array> {
  let fault: string | undefined = "not started";
  const change = (next: string | undefined): void => {
    if (next !== fault) report(next);
    fault = next;
  };
  for (let wait = FIRST_WAIT_MS; !signal.aborted; wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
    const started = Date.now();
    try {
      for await (const samples of microphone(settings, signal)) {
        change(undefined);
        yield samples;
      }
    } catch (error) {
      if (error instanceof MissingRecorder) throw error;
      change(causeOf(error));
    }
    if (Date.now() - started > SOUND_RUN_MS) wait = FIRST_WAIT_MS;
    await delay(wait, undefined, { signal }).catch(() => {});
  }
}
