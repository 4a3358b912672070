import { decodeWav } from "#shared/audio/decode";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { AudioError } from "#shared/base/errors";
import type { Connection } from "#shared/mqtt/connection";
import { messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import type { WakeChecker } from "#shared/wake/wake-judge";

const MOST_SECONDS = 3;

/** Checks the wake word candidates of our satellites. They send none unless the hub has said that it does. */
export function serveWakeChecks(connection: Connection, checker: WakeChecker | undefined): void {
  const announce = (): void => connection.publishState(topics.verifier, checker ? "on" : "");
  if (connection.on("up", announce).isUp) announce();
  const checking = new Set<string>();
  connection.onJson(topics.siteCandidate("+"), messages.candidate, ({ id, phrase, audio }, [siteId]) => {
    const answer = (odds?: number): boolean =>
      connection.publish(topics.siteVerdict(siteId), { id, odds: odds ?? null });
    const samples = decodeWav(Buffer.from(audio, "base64"));
    if (samples.length > MOST_SECONDS * SAMPLE_RATE) throw new AudioError(`its audio is over ${MOST_SECONDS} s long`);
    // One at a time for each room, so that no room can take the decoders from the others.
    if (!checker || checking.has(siteId)) return void answer();
    checking.add(siteId);
    void checker.check(phrase, samples).then((odds) => checking.delete(siteId) && answer(odds));
  });
}
