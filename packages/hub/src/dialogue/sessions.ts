import { firstDeadline } from "#shared/base/clocked";
import type { SlotValue } from "#shared/protocol/intent";
import type { RejectionReason } from "#shared/protocol/transcript";
import { milliseconds, type Settings } from "#shared/settings/schema";
import type { StreamWake } from "../sites/wake-service.js";
import type { Doubt } from "./doubt.js";

/** A safety net for a session that is stuck in one phase. Listening and speaking have shorter limits of their own. */
const LONGEST_PHASE_MS = 600_000;
/** While other sessions are queued, a skill has only this long to answer. */
const HURRIED_MS = 3000;
/** A wake without a session id this soon after another is the same call, spotted by both the device and the hub. */
const SAME_WAKE_MS = 1500;
/** A skill's reply is still spoken for this long after its session has made way for another. */
const LATE_WORDS_MS = 30_000;

export interface Session {
  siteId: string;
  sessionId: string;
  wakewordId?: string;
  customData?: unknown;
  customEntities?: Record<string, SlotValue>;
  lang?: string;
  sendAudioCaptured?: boolean;
  /** Set if the hub spotted the wake word, in the audio of a device that streams. */
  streamWake?: StreamWake;
}

export interface Question {
  text?: string;
  intentFilter?: string[];
  sendIntentNotRecognized?: boolean;
}

/** One round of listening in a session. `opener` says what began it. */
export interface Turn extends Question {
  session: Session;
  opener: "wake" | "button" | "question";
  /** Set if the question is the hub's own, about the command before. */
  doubt?: Doubt;
}

export type Termination = "nominal" | "abortedByUser" | "intentNotRecognized" | "timeout" | "error";

export type SessionEvent =
  | { kind: "wake"; session: Session; isIdGiven: boolean }
  | { kind: "start"; session: Session; isNotification: boolean; canBeEnqueued: boolean; question: Question }
  | { kind: "continue"; sessionId: string; customData?: unknown; question: Question }
  | { kind: "end"; sessionId: string; customData?: unknown; text?: string }
  /** `isAnswering`: the hub has a reply of its own on the way. */
  | { kind: "heard"; turn: Turn; rejection?: RejectionReason; isAnswering?: boolean }
  /** The command was one of two, and the hub is to ask which. */
  | { kind: "doubted"; turn: Turn; doubt: Doubt }
  | { kind: "spoken"; speech: Speech }
  /** Ends the sessions of a room that was muted or has gone. Without a site, those of all rooms. */
  | { kind: "reset"; siteId?: string }
  | { kind: "tick" };

export interface Speech {
  session: Session;
  text?: string;
}

export type SessionEffect =
  | { kind: "started" | "queued"; session: Session }
  | { kind: "ended"; session: Session; reason: Termination }
  /** Each "listen" ends with either a "heard" event or a "cancel". "ask-skill": tell it that nothing was understood. */
  | { kind: "listen" | "cut-short" | "cancel" | "ask-skill"; turn: Turn }
  | { kind: "say" | "cancel-speech"; speech: Speech }
  | { kind: "error"; sessionId: string; siteId?: string; error: string };

type Next = Turn | Termination;

type Phase =
  | { kind: "queued"; text?: string; next: Next }
  | { kind: "speaking"; speech: Speech; next: Next; later: { text?: string; next: Next }[] }
  | { kind: "listening"; turn: Turn }
  | { kind: "waiting"; since: number; isAnswering: boolean };

interface Entry {
  session: Session;
  phase: Phase;
  deadline: number;
  wokeAt: number;
  misses: number;
  /** A newer session has the room. This one only finishes the command that it had. */
  isDetached: boolean;
}

const TERMINATIONS: Record<RejectionReason, Termination> = {
  "no-match": "intentNotRecognized",
  "low-confidence": "intentNotRecognized",
  negated: "intentNotRecognized",
  "too-long": "intentNotRecognized",
  "no-speech": "timeout",
  "no-audio": "timeout",
  "other-room": "abortedByUser",
  cancelled: "abortedByUser",
  "too-late": "error",
  "audio-lost": "error",
  overloaded: "error",
  error: "error",
};

/** The state machine of all sessions, by the rules of Hermes's dialogue manager. It does no I/O, and the time is passed in, in milliseconds. */
export class Sessions {
  private readonly open = new Map<string, Entry>();
  private readonly recentlyEnded = new Map<string, { session: Session; deadline: number }>();
  private effects: SessionEffect[] = [];
  private now = 0;

  constructor(private readonly settings: Settings) {}

  get nextDeadline(): number {
    return Math.min(firstDeadline(this.open.values()), firstDeadline(this.recentlyEnded.values()));
  }

  handle(event: SessionEvent, now: number): SessionEffect[] {
    [this.now, this.effects] = [now, []];
    if (event.kind === "wake") this.wake(event.session, event.isIdGiven);
    else if (event.kind === "start") this.start(event);
    else if (event.kind === "continue" || event.kind === "end") this.reply(event);
    else if (event.kind === "heard") this.heard(event);
    else if (event.kind === "doubted") this.doubted(event);
    else if (event.kind === "spoken") this.spoken(event.speech);
    else if (event.kind === "reset") this.reset(event.siteId);
    else this.tick();
    this.startQueued();
    return this.effects;
  }

  private at(siteId: string): Entry[] {
    return [...this.open.values()].filter(({ session }) => session.siteId === siteId);
  }

  private current(siteId: string): Entry | undefined {
    return this.at(siteId).find(({ phase, isDetached }) => phase.kind !== "queued" && !isDetached);
  }

  private add(session: Session, text: string | undefined, next: Next): Entry | undefined {
    const { siteId, sessionId } = session;
    const waiting = this.at(siteId).length;
    const [key, count] =
      waiting === 0 ? (["limits.sites", this.open.size] as const) : (["limits.queued-per-site", waiting] as const);
    if (count >= this.settings[key]) {
      this.effects.push({ kind: "error", siteId, sessionId, error: `too many sessions are open (${key})` });
      return undefined;
    }
    const phase: Phase = { kind: "queued", text, next };
    const entry = {
      session,
      phase,
      deadline: this.now + LONGEST_PHASE_MS,
      wokeAt: Number.NEGATIVE_INFINITY,
      misses: 0,
      isDetached: false,
    };
    this.open.set(sessionId, entry);
    return entry;
  }

  private wake(session: Session, isIdGiven: boolean): void {
    const same = this.open.get(session.sessionId);
    if (same && (same.phase.kind === "listening" || same.session.siteId !== session.siteId)) return;
    if (same) this.close(same, "abortedByUser");
    const current = this.current(session.siteId);
    if (current?.phase.kind === "listening") {
      if (!isIdGiven && this.now - current.wokeAt < SAME_WAKE_MS) return;
      current.isDetached = true;
      this.effects.push({ kind: "cut-short", turn: current.phase.turn });
    } else if (current) {
      this.close(current, "abortedByUser");
    }
    // A person who speaks comes before whatever is queued for the room.
    const [oldest] = this.at(session.siteId);
    if (this.at(session.siteId).length >= this.settings["limits.queued-per-site"]) this.close(oldest, "error");
    const turn: Turn = { session, opener: "wake" };
    const entry = this.add(session, undefined, turn);
    if (!entry) return;
    entry.wokeAt = this.now;
    this.effects.push({ kind: "started", session });
    this.proceed(entry, turn);
  }

  private start({ session, isNotification, canBeEnqueued, question }: Extract<SessionEvent, { kind: "start" }>): void {
    const current = this.current(session.siteId);
    const turn: Turn = { ...question, session, opener: question.text ? "question" : "button" };
    const entry = this.add(session, question.text, isNotification ? "nominal" : turn);
    if (!entry || !current) return;
    // Many Rhasspy skills answer an intent with a notification.
    const isAnswer = isNotification && current.phase.kind === "waiting" && !current.phase.isAnswering;
    if (isAnswer || !(isNotification || canBeEnqueued)) {
      this.close(current, isAnswer ? "nominal" : "abortedByUser");
      this.keepForLateReply(current.session);
      this.begin(entry);
    } else {
      this.effects.push({ kind: "queued", session });
    }
  }

  private reply(event: Extract<SessionEvent, { kind: "continue" | "end" }>): void {
    const { sessionId } = event;
    const text = event.kind === "end" ? event.text : event.question.text;
    const entry = this.open.get(sessionId);
    if (!entry) {
      const session = this.recentlyEnded.get(sessionId)?.session;
      if (event.kind === "end" && session && text) this.effects.push({ kind: "say", speech: { session, text } });
      else if (event.kind === "continue" || text)
        this.effects.push({ kind: "error", sessionId, error: "there is no such session" });
      return;
    }
    const { session, phase } = entry;
    session.customData = event.customData ?? session.customData;
    const next: Next = event.kind === "end" ? "nominal" : { ...event.question, session, opener: "question" };
    if (phase.kind === "queued" && event.kind === "end") this.close(entry, "nominal");
    else if (phase.kind === "queued") entry.phase = { kind: "queued", text, next };
    // At most three replies wait, and a further one replaces the last, so a skill that loops cannot talk for ever.
    else if (phase.kind === "speaking") phase.later = [...phase.later.slice(0, 2), { text, next }];
    else this.speak(entry, text, next);
  }

  private heard({ turn, rejection, isAnswering = false }: Extract<SessionEvent, { kind: "heard" }>): void {
    const entry = this.open.get(turn.session.sessionId);
    if (entry?.phase.kind !== "listening" || entry.phase.turn !== turn) return;
    const ending = rejection && TERMINATIONS[rejection];
    entry.misses = ending ? entry.misses + 1 : 0;
    const isSkillAsked =
      ending === "intentNotRecognized" &&
      turn.sendIntentNotRecognized &&
      entry.misses <= this.settings["dialogue.retries"];
    const waitMs = isAnswering ? LONGEST_PHASE_MS : milliseconds(this.settings, "dialogue.skill-seconds");
    entry.phase = { kind: "waiting", since: this.now, isAnswering };
    entry.deadline = this.now + waitMs;
    if (isSkillAsked && !entry.isDetached) this.effects.push({ kind: "ask-skill", turn });
    else if (ending || (entry.isDetached && !isAnswering)) this.close(entry, ending ?? "nominal");
  }

  private doubted({ turn, doubt }: Extract<SessionEvent, { kind: "doubted" }>): void {
    const entry = this.open.get(turn.session.sessionId);
    if (entry?.phase.kind !== "listening" || entry.phase.turn !== turn) return;
    // The turn is over, so there is nothing to cancel.
    entry.phase = { kind: "waiting", since: this.now, isAnswering: true };
    this.speak(entry, doubt.question.text, { session: turn.session, opener: "question", doubt });
  }

  private spoken(speech: Speech): void {
    const entry = this.open.get(speech.session.sessionId);
    if (entry?.phase.kind !== "speaking" || entry.phase.speech !== speech) return;
    const [first, ...later] = entry.phase.later;
    const { next } = entry.phase;
    entry.phase = { kind: "waiting", since: this.now, isAnswering: false };
    if (first) this.speak(entry, first.text, first.next, later);
    else this.proceed(entry, next);
  }

  /** What is queued for a muted room can still be spoken there. */
  private reset(siteId: string | undefined): void {
    for (const entry of siteId === undefined ? [...this.open.values()] : this.at(siteId))
      if (siteId === undefined || entry.phase.kind !== "queued")
        this.close(entry, siteId === undefined ? "error" : "abortedByUser");
  }

  private tick(): void {
    for (const entry of [...this.open.values()]) if (entry.deadline <= this.now) this.close(entry, "timeout");
    for (const [id, { deadline }] of this.recentlyEnded) if (deadline <= this.now) this.recentlyEnded.delete(id);
  }

  /** Runs after every event, so that no way of ending a session can leave a queue stuck. */
  private startQueued(): void {
    for (const entry of this.open.values()) {
      if (entry.phase.kind !== "queued") continue;
      const current = this.current(entry.session.siteId);
      if (!current) this.begin(entry);
      else if (current.phase.kind === "waiting" && !current.phase.isAnswering)
        current.deadline = Math.min(current.deadline, current.phase.since + HURRIED_MS);
    }
  }

  private begin(entry: Entry): void {
    if (entry.phase.kind !== "queued") return;
    this.effects.push({ kind: "started", session: entry.session });
    this.speak(entry, entry.phase.text, entry.phase.next);
  }

  /** Even without a text, listening waits for the room to be quiet. */
  private speak(entry: Entry, text: string | undefined, next: Next, later: { text?: string; next: Next }[] = []): void {
    this.leavePhase(entry);
    const speech = { session: entry.session, text };
    entry.phase = { kind: "speaking", speech, next, later };
    entry.deadline = this.now + LONGEST_PHASE_MS;
    this.effects.push({ kind: "say", speech });
  }

  private proceed(entry: Entry, next: Next): void {
    if (typeof next === "string" || entry.isDetached) {
      this.close(entry, typeof next === "string" ? next : "abortedByUser");
      return;
    }
    entry.phase = { kind: "listening", turn: next };
    entry.deadline = this.now + LONGEST_PHASE_MS;
    this.effects.push({ kind: "listen", turn: next });
  }

  private leavePhase({ phase }: Entry): void {
    if (phase.kind === "listening") this.effects.push({ kind: "cancel", turn: phase.turn });
    if (phase.kind === "speaking") this.effects.push({ kind: "cancel-speech", speech: phase.speech });
  }

  private close(entry: Entry, reason: Termination): void {
    const { session, phase } = entry;
    this.leavePhase(entry);
    this.open.delete(session.sessionId);
    if (phase.kind === "waiting" && (reason === "timeout" || reason === "abortedByUser" || entry.isDetached))
      this.keepForLateReply(session);
    this.effects.push({ kind: "ended", session, reason });
  }

  private keepForLateReply(session: Session): void {
    if (this.recentlyEnded.size < this.settings["limits.sites"])
      this.recentlyEnded.set(session.sessionId, { session, deadline: this.now + LATE_WORDS_MS });
  }
}
