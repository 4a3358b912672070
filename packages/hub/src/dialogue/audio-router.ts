import { firstDeadline } from "#shared/base/clocked";
import type { AudioFrame } from "#shared/protocol/audio-frame";
import { rejected, type Transcript } from "#shared/protocol/transcript";
import { milliseconds, type Settings } from "#shared/settings/schema";

/** Untagged audio that stops for this long has ended. Tagged audio says when it ends, so there it is lost. */
const [UNTAGGED_GAP_MS, TAGGED_GAP_MS] = [1000, 5000];
/** Our satellites give up a little sooner than the hub, and say so. */
const SLACK_MS = 2000;

/** One stretch of listening in a room. */
export interface Listen {
  siteId: string;
  sessionId?: string;
  /** Its audio began with a wake word. If not, frames of the turn before may still be on their way. */
  isWoken?: boolean;
  /** Silence does not end it. */
  waitsForStop?: boolean;
  /** For this long the device plays a sound, which its audio would hold. */
  deafMs?: number;
}

export type ListenEvent =
  /** "cut-short": it will get no more audio. "cancel": its result is not wanted. */
  | { kind: "start" | "cut-short" | "cancel"; listen: Listen }
  | { kind: "frame"; siteId: string; sessionId?: string; frame: AudioFrame }
  | { kind: "stop"; siteId: string; sessionId?: string }
  | { kind: "heard"; listen: Listen; transcript: Transcript }
  | { kind: "tick" };

export type ListenEffect =
  | { kind: "finish-audio"; listen: Listen }
  | { kind: "audio"; listen: Listen; frame: AudioFrame }
  | { kind: "end"; listen: Listen; transcript: Transcript };

interface Progress {
  nextSequence: number;
  hearsFrom: number;
  lastAudioAt: number;
  /** However the audio trickles in, listening ends then. */
  latest: number;
  deadline: number;
  /** With "too-late", the audio is complete and only the decoder is waited for. */
  atDeadline: "finish" | "audio-lost" | "too-late";
}

/** The audio under way in all rooms. It does no I/O, and the time is passed in, in milliseconds. */
export class Listens {
  private readonly open = new Map<Listen, Progress>();

  constructor(private readonly settings: Settings) {}

  get nextDeadline(): number {
    return firstDeadline(this.open.values());
  }

  handle(event: ListenEvent, now: number): ListenEffect[] {
    switch (event.kind) {
      case "start":
        return this.start(event.listen, now);
      case "frame":
        return this.listeningAt(event.siteId, event.sessionId ?? event.frame.tag?.sessionId).flatMap((entry) =>
          this.feed(...entry, event.frame, now),
        );
      case "stop":
        return this.listeningAt(event.siteId, event.sessionId).flatMap((entry) => this.finish(...entry, now));
      case "cut-short":
        return this.listeningAt(event.listen.siteId).flatMap((entry) =>
          entry[0] === event.listen ? this.expire(...entry, now) : [],
        );
      case "cancel":
        return this.end(event.listen, rejected("cancelled"));
      case "heard": {
        const progress = this.open.get(event.listen);
        const isStale =
          progress && now - progress.lastAudioAt > milliseconds(this.settings, "limits.command-age-seconds");
        return this.end(event.listen, isStale ? { rejection: "too-late", ...event.transcript } : event.transcript);
      }
      case "tick":
        return [...this.open]
          .filter(([, { deadline }]) => now >= deadline)
          .flatMap((entry) => this.expire(...entry, now));
    }
  }

  private start(listen: Listen, now: number): ListenEffect[] {
    const hearsFrom = now + (listen.deafMs ?? 0);
    const wait = hearsFrom + milliseconds(this.settings, "voice-command.wait-seconds") + SLACK_MS;
    const latest = wait + milliseconds(this.settings, "voice-command.maximum-seconds");
    const deadline = listen.waitsForStop ? latest : wait;
    this.open.set(listen, { nextSequence: 0, hearsFrom, lastAudioAt: now, latest, deadline, atDeadline: "finish" });
    return [];
  }

  private feed(listen: Listen, progress: Progress, frame: AudioFrame, now: number): ListenEffect[] {
    const { tag } = frame;
    const isLeftOver = tag && !listen.isWoken && progress.nextSequence === 0 && tag.sequence > 0;
    if (isLeftOver || (tag ? tag.sequence < progress.nextSequence : now < progress.hearsFrom)) return [];
    // "Don't open the door" with a hole in it must not be decoded.
    if (tag && (tag.sequence > progress.nextSequence++ || tag.mark === "lost"))
      return this.end(listen, rejected("audio-lost"));
    const audio: ListenEffect = { kind: "audio", listen, frame };
    progress.lastAudioAt = now;
    if (listen.waitsForStop) return [audio];
    if (tag?.mark === "end") return [audio, ...this.finish(listen, progress, now)];
    const gap =
      tag?.mark === "pause"
        ? milliseconds(this.settings, "voice-command.wait-seconds")
        : tag
          ? TAGGED_GAP_MS
          : UNTAGGED_GAP_MS;
    progress.deadline = Math.min(progress.latest, now + gap);
    progress.atDeadline = tag?.mark === "more" ? "audio-lost" : "finish";
    return [audio];
  }

  private expire(listen: Listen, progress: Progress, now: number): ListenEffect[] {
    const { atDeadline } = progress;
    return atDeadline === "finish" ? this.finish(listen, progress, now) : this.end(listen, rejected(atDeadline));
  }

  private finish(listen: Listen, progress: Progress, now: number): ListenEffect[] {
    if (listen.waitsForStop) progress.lastAudioAt = now;
    progress.deadline = now + milliseconds(this.settings, "limits.command-age-seconds");
    progress.atDeadline = "too-late";
    return [{ kind: "finish-audio", listen }];
  }

  private end(listen: Listen, transcript: Transcript): ListenEffect[] {
    return this.open.delete(listen) ? [{ kind: "end", listen, transcript }] : [];
  }

  private listeningAt(siteId: string, sessionId?: string): [Listen, Progress][] {
    return [...this.open].filter(([listen, { atDeadline }]) => {
      return atDeadline !== "too-late" && listen.siteId === siteId && (!sessionId || sessionId === listen.sessionId);
    });
  }
}
