import type { AudioFrame } from "#shared/mqtt/audio-frame";
import type { Settings } from "#shared/settings/schema";
import { rejected, type Transcript } from "#shared/transcript";

/** Untagged audio that stops for this long has ended. Tagged audio says when it ends, so there it is lost. */
const [UNTAGGED_GAP_MS, TAGGED_GAP_MS] = [1000, 5000];
/** Our satellites give up a little sooner than the hub, and say so. */
const SLACK_MS = 2000;

export interface Session {
  siteId: string;
  sessionId: string;
  wakewordId: string;
}

export type SessionEvent =
  | { kind: "wake"; session: Session }
  | { kind: "frame"; siteId: string; frame: AudioFrame }
  | { kind: "stop"; siteId: string; sessionId?: string }
  | { kind: "heard"; session: Session; transcript: Transcript }
  | { kind: "tick" };

export type SessionEffect =
  | { kind: "start" | "finish-audio"; session: Session }
  | { kind: "audio"; session: Session; frame: AudioFrame }
  | { kind: "end"; session: Session; transcript: Transcript };

interface Progress {
  isListening: boolean;
  nextSequence: number;
  lastAudioAt: number;
  /** However the audio trickles in, listening ends then. */
  latest: number;
  deadline: number;
  atDeadline: "finish" | "audio-lost" | "too-late";
}

/** The commands under way in all rooms. It does no I/O, and the time is passed in, in milliseconds. */
export class Sessions {
  private readonly open = new Map<Session, Progress>();

  constructor(private readonly settings: Settings) {}

  get nextDeadline(): number {
    return [...this.open.values()].reduce((first, { deadline }) => Math.min(first, deadline), Number.POSITIVE_INFINITY);
  }

  handle(event: SessionEvent, now: number): SessionEffect[] {
    switch (event.kind) {
      case "wake":
        return this.wake(event.session, now);
      case "frame":
        return this.listeningAt(event.siteId, event.frame.tag?.sessionId).flatMap((entry) =>
          this.feed(...entry, event.frame, now),
        );
      case "stop":
        return this.listeningAt(event.siteId, event.sessionId).flatMap((entry) => this.finish(...entry, now));
      case "heard": {
        const progress = this.open.get(event.session);
        const isStale = progress && now - progress.lastAudioAt > this.milliseconds("limits.command-age-seconds");
        return this.end(event.session, isStale ? { rejection: "too-late", ...event.transcript } : event.transcript);
      }
      case "tick":
        return [...this.open]
          .filter(([, { deadline }]) => now >= deadline)
          .flatMap((entry) => this.expire(...entry, now));
    }
  }

  private wake(session: Session, now: number): SessionEffect[] {
    if ([...this.open.keys()].some(({ sessionId }) => sessionId === session.sessionId)) return [];
    // The earlier command will get no more audio, so its deadline has come.
    const earlier = this.listeningAt(session.siteId).flatMap((entry) => this.expire(...entry, now));
    const deadline = now + this.milliseconds("voice-command.wait-seconds") + SLACK_MS;
    const latest = deadline + this.milliseconds("voice-command.maximum-seconds");
    this.open.set(session, {
      isListening: true,
      nextSequence: 0,
      lastAudioAt: now,
      latest,
      deadline,
      atDeadline: "finish",
    });
    return [...earlier, { kind: "start", session }];
  }

  private feed(session: Session, progress: Progress, frame: AudioFrame, now: number): SessionEffect[] {
    const { tag } = frame;
    if (tag && tag.sequence < progress.nextSequence) return [];
    // "Don't open the door" with a hole in it must not be decoded.
    if (tag && tag.sequence > progress.nextSequence++) return this.end(session, rejected("audio-lost"));
    const audio: SessionEffect = { kind: "audio", session, frame };
    progress.lastAudioAt = now;
    if (tag?.mark === "end") return [audio, ...this.finish(session, progress, now)];
    const gap =
      tag?.mark === "pause" ? this.milliseconds("voice-command.wait-seconds") : tag ? TAGGED_GAP_MS : UNTAGGED_GAP_MS;
    progress.deadline = Math.min(progress.latest, now + gap);
    progress.atDeadline = tag?.mark === "more" ? "audio-lost" : "finish";
    return [audio];
  }

  private expire(session: Session, progress: Progress, now: number): SessionEffect[] {
    const { atDeadline } = progress;
    return atDeadline === "finish" ? this.finish(session, progress, now) : this.end(session, rejected(atDeadline));
  }

  private finish(session: Session, progress: Progress, now: number): SessionEffect[] {
    progress.isListening = false;
    progress.deadline = now + this.milliseconds("limits.command-age-seconds");
    progress.atDeadline = "too-late";
    return [{ kind: "finish-audio", session }];
  }

  private end(session: Session, transcript: Transcript): SessionEffect[] {
    return this.open.delete(session) ? [{ kind: "end", session, transcript }] : [];
  }

  private listeningAt(siteId: string, sessionId?: string): [Session, Progress][] {
    return [...this.open].filter(([session, { isListening }]) => {
      return isListening && session.siteId === siteId && (sessionId ?? session.sessionId) === session.sessionId;
    });
  }

  private milliseconds(key: Extract<keyof Settings, `${string}-seconds`>): number {
    return this.settings[key] * 1000;
  }
}
