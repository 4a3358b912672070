import { ECHO_MS, lengthMs } from "#shared/audio/sound";
import { Clocked } from "#shared/base/clocked";
import { causeOf } from "#shared/base/errors";
import type { House } from "../house.js";
import { Arbiter, type ArbiterEvent, type Verdict } from "../sites/arbiter.js";
import type { Fingerprint } from "../sites/fingerprint.js";
import type { StreamWake } from "../sites/wake-service.js";
import type { Hearing, Listener } from "./captures.js";
import type { Turn } from "./sessions.js";
import { type Outcome, understand } from "./understanding.js";

/** Takes a turn from its audio to its meaning, and settles which room may act on it. */
export class Turns {
  /** What dialogueManager/configure has asked for. */
  private configured: { intentId: string; enable: boolean }[] = [];
  private readonly arbiter: Clocked<ArbiterEvent<Fingerprint>, Verdict<Fingerprint>>;
  private readonly judged = new Map<Fingerprint, (isBest: boolean) => void>();

  constructor(
    private readonly house: House,
    private readonly listener: Listener,
  ) {
    this.arbiter = new Clocked<ArbiterEvent<Fingerprint>, Verdict<Fingerprint>>(new Arbiter(), ({ audio, isBest }) => {
      this.judged.get(audio)?.(isBest);
      this.judged.delete(audio);
    });
  }

  configure(intents: Turns["configured"]): void {
    this.configured = intents;
  }

  /** `wake` is there if it was the hub that spotted the wake word. */
  begin(turn: Turn, wake?: StreamWake): { hearing: Hearing; outcome: Promise<Outcome> } {
    const { sites, speaker, settings, vocabulary, log } = this.house;
    const { siteId, sessionId } = turn.session;
    // An ESP32 stops streaming while it plays, which would cut a hole in a command that is under way.
    const cue = turn.opener === "question" || sites.isOwn(siteId) || wake?.isSpeakingOn ? undefined : speaker.cues.wake;
    const intents = this.intentsFor(turn);
    const hearing = this.listener.listen({
      siteId,
      sessionId,
      intents,
      isWoken: turn.opener === "wake",
      hasWakeTone: cue?.isTone,
      deafMs: cue && !cue.isTone ? lengthMs(cue) + ECHO_MS : 0,
    });
    if (cue) queueMicrotask(() => speaker.playAtOnce(siteId, "wake"));
    if (wake) hearing.prime(wake.since);
    const setting = {
      trained: vocabulary.trained,
      intents: intents ?? vocabulary.usualIntents,
      room: sites.roomOf(siteId),
    };
    const outcome = hearing.transcript.then((transcript) =>
      understand(transcript, setting).catch((error): Outcome => {
        log.warn(causeOf(error));
        return { transcript, rejection: "error" };
      }),
    );
    const isContested = turn.opener === "wake" && settings["rooms.choose-best"];
    return { hearing, outcome: isContested ? this.contest(siteId, hearing.fingerprint, outcome) : outcome };
  }

  close(): void {
    this.arbiter.close();
  }

  /** Undefined for the usual intents. */
  private intentsFor({ intentFilter, opener }: Turn): string[] | undefined {
    if (intentFilter) return intentFilter;
    if (opener !== "question" && this.configured.length === 0) return undefined;
    const { trained, usualIntents } = this.house.vocabulary;
    const named = (enable: boolean): string[] =>
      this.configured.filter((each) => each.enable === enable).map(({ intentId }) => intentId);
    const [enabled, disabled] = [named(true), named(false)];
    const open = opener === "question" ? [...trained.graph.starts.keys()] : usualIntents;
    return enabled.length > 0 ? enabled : open.filter((name) => !disabled.includes(name));
  }

  private async contest(siteId: string, audio: Fingerprint, coming: Promise<Outcome>): Promise<Outcome> {
    const hasNeighbours = this.house.sites.all.some(({ id, isOnline }) => isOnline && id !== siteId);
    this.arbiter.handle({ kind: "wake", audio, siteId, hasNeighbours });
    const outcome = await coming;
    if (outcome.rejection === "overloaded") {
      this.arbiter.handle({ kind: "withdraw", audio });
      return outcome;
    }
    const isBest = await new Promise<boolean>((resolve) => {
      this.judged.set(audio, resolve);
      this.arbiter.handle({ kind: "result", audio, words: outcome.intent?.text });
    });
    return isBest ? outcome : { transcript: outcome.transcript, rejection: "other-room" };
  }
}
