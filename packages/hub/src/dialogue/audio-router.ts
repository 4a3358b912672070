import { firstDeadline } from "#shared/base/clocked";
import type { AudioFrame } from "#shared/protocol/audio-frame";
import { rejected, type Transcript } from "#shared/protocol/transcript";
import { milliseconds, type Settings } from "#shared/settings/schema";

/** A gap this long ends untagged audio. Our satellites tag their last frame, so a gap in their audio means loss. */
const [UNTAGGED_GAP_MS, TAGGED_GAP_MS] = [1000, 5000];
/** The hub waits this much longer for speech than our satellites do, so that they end the wait themselves. */
const SLACK_MS = 2000;

/** A request for one command's audio from one room. */
export interface CaptureRequest {
  siteId: string;
  sessionId?: string;
  /** Its audio began with a wake word. If false, late frames of the previous turn are ignored until sequence 0. */
  isWoken?: boolean;
  /** Only a "stop" ends it, not silence. */
  waitsForStop?: boolean;
  /** Untagged audio is dropped for this long, because the device is playing the wake sound. */
  skipMs?: number;
}

export type RouterEvent =
  /** "cut-short": it will get no more audio. "cancel": its result is not wanted. */
  | { kind: "start" | "cut-short" | "cancel"; request: CaptureRequest }
  | { kind: "frame"; siteId: string; sessionId?: string; frame: AudioFrame }
  | { kind: "stop"; siteId: string; sessionId?: string }
  /** `spokenAt` is when the audio of the last word arrived, if that is known. */
  | { kind: "heard"; request: CaptureRequest; transcript: Transcript; spokenAt?: number }
  | { kind: "tick" };

export type RouterEffect =
  | { kind: "finish-audio"; request: CaptureRequest }
  | { kind: "audio"; request: CaptureRequest; frame: AudioFrame }
  | { kind: "end"; request: CaptureRequest; transcript: Transcript };

interface Progress {
  nextSequence: number;
  skipsUntil: number;
  lastAudioAt: number;
  /** The capture ends then, even if audio still trickles in. */
  latest: number;
  deadline: number;
  /** With "too-late", the audio is complete and only the decoder is waited for. */
  atDeadline: "finish" | "audio-lost" | "too-late";
}

/**
 * Decides which capture each audio frame belongs to, and when a capture ends. It does no I/O, and the time is passed
 * in, in milliseconds.
 */
export class AudioRouter {
  private readonly open = new Map<CaptureRequest, Progress>();

  constructor(private readonly settings: Settings) {}

  get nextDeadline(): number {
    return firstDeadline(this.open.values());
  }

  handle(event: RouterEvent, now: number): RouterEffect[] {
    switch (event.kind) {
      case "start":
        return this.start(event.request, now);
      case "frame":
        return this.listeningAt(event.siteId, event.sessionId ?? event.frame.tag?.sessionId).flatMap((entry) =>
          this.feed(...entry, event.frame, now),
        );
      case "stop":
        return this.listeningAt(event.siteId, event.sessionId).flatMap((entry) => this.finish(...entry, now));
      case "cut-short":
        return this.listeningAt(event.request.siteId).flatMap((entry) =>
          entry[0] === event.request ? this.expire(...entry, now) : [],
        );
      case "cancel":
        return this.end(event.request, rejected("cancelled"));
      case "heard":
        return this.end(event.request, this.unlessLate(event, now));
      case "tick":
        return [...this.open]
          .filter(([, { deadline }]) => now >= deadline)
          .flatMap((entry) => this.expire(...entry, now));
    }
  }

  /** A device may stream on after the command, so the age counts from the last word where that is known. */
  private unlessLate({ request, transcript, spokenAt }: RouterEvent & { kind: "heard" }, now: number): Transcript {
    const age = now - (spokenAt ?? this.open.get(request)?.lastAudioAt ?? now);
    const isLate = age > milliseconds(this.settings, "limits.command-age-seconds");
    return isLate ? { ...transcript, rejection: transcript.rejection ?? "too-late" } : transcript;
  }

  private start(request: CaptureRequest, now: number): RouterEffect[] {
    const skipsUntil = now + (request.skipMs ?? 0);
    const wait = skipsUntil + milliseconds(this.settings, "voice-command.wait-seconds") + SLACK_MS;
    const latest = wait + milliseconds(this.settings, "voice-command.maximum-seconds");
    const deadline = request.waitsForStop ? latest : wait;
    this.open.set(request, { nextSequence: 0, skipsUntil, lastAudioAt: now, latest, deadline, atDeadline: "finish" });
    return [];
  }

  private feed(request: CaptureRequest, progress: Progress, frame: AudioFrame, now: number): RouterEffect[] {
    const { tag } = frame;
    const isLeftOver = tag && !request.isWoken && progress.nextSequence === 0 && tag.sequence > 0;
    if (isLeftOver || (tag ? tag.sequence < progress.nextSequence : now < progress.skipsUntil)) return [];
    // "Don't open the door" with a hole in it must not be decoded.
    if (tag && (tag.sequence > progress.nextSequence || tag.mark === "lost"))
      return this.end(request, rejected("audio-lost"));
    if (tag) progress.nextSequence++;
    const audio: RouterEffect = { kind: "audio", request, frame };
    progress.lastAudioAt = now;
    if (request.waitsForStop) return [audio];
    if (tag?.mark === "end") return [audio, ...this.finish(request, progress, now)];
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

  private expire(request: CaptureRequest, progress: Progress, now: number): RouterEffect[] {
    const { atDeadline } = progress;
    return atDeadline === "finish" ? this.finish(request, progress, now) : this.end(request, rejected(atDeadline));
  }

  private finish(request: CaptureRequest, progress: Progress, now: number): RouterEffect[] {
    if (request.waitsForStop) progress.lastAudioAt = now;
    progress.deadline = now + milliseconds(this.settings, "limits.command-age-seconds");
    progress.atDeadline = "too-late";
    return [{ kind: "finish-audio", request }];
  }

  private end(request: CaptureRequest, transcript: Transcript): RouterEffect[] {
    return this.open.delete(request) ? [{ kind: "end", request, transcript }] : [];
  }

  private listeningAt(siteId: string, sessionId?: string): [CaptureRequest, Progress][] {
    return [...this.open].filter(([request, { atDeadline }]) => {
      return atDeadline !== "too-late" && request.siteId === siteId && (!sessionId || sessionId === request.sessionId);
    });
  }
}
