import { firstDeadline } from "#shared/base/clocked";
import { milliseconds, type Settings } from "#shared/settings/schema";

/** After a command is captured, the session stays open this long for a skill to begin its reply. */
const QUICK_SKILL_MS = 400;
/** While Earshot's hub is offline, another Hermes dialogue manager has this long to respond to a wake word. */
const OTHER_MANAGER_MS = 1500;
/** The longest wait for a reply that the hub has announced. */
const LONGEST_ANSWER_MS = 90_000;

export type SessionEvent =
  | { kind: "wake"; sessionId: string; isHubGone?: boolean }
  /** All of a turn's audio is sent. */
  | { kind: "audio-sent"; sessionId: string }
  /** From the hub: Hermes startListening and stopListening, notice of a coming reply, and Hermes sessionEnded. */
  | { kind: "start-listening" | "stop-listening" | "answering" | "ended"; sessionId: string }
  | { kind: "disconnected"; cause: string }
  | { kind: "tick" };

export type SessionEffect =
  { kind: "open-gate" | "close-gate"; sessionId: string } | { kind: "lost"; sessionId: string; cause: string };

interface Session {
  /**
   * True from the wake word until the hub's first startListening, which confirms the audio that is already being sent.
   */
  isUnconfirmed: boolean;
  /** The hub has sent stopListening, so it has the whole command. */
  isCaptured: boolean;
  deadline: number;
}

/** The state machine for a satellite's dialogue sessions. It does no I/O: the time is passed in, in milliseconds. */
export class Sessions {
  private readonly open = new Map<string, Session>();

  constructor(private readonly settings: Settings) {}

  get isIdle(): boolean {
    return this.open.size === 0;
  }

  get isAwaitingHub(): boolean {
    return [...this.open.values()].some(({ isCaptured }) => !isCaptured);
  }

  get nextDeadline(): number {
    return firstDeadline(this.open.values());
  }

  /** Whether the hub needs no more audio for the session. True for an unknown session. */
  isCaptured(sessionId: string): boolean {
    return this.open.get(sessionId)?.isCaptured ?? true;
  }

  handle(event: SessionEvent, now: number): SessionEffect[] {
    const age = milliseconds(this.settings, "limits.command-age-seconds");
    if (event.kind === "disconnected") return [...this.open.keys()].flatMap((id) => this.close(id, event.cause));
    if (event.kind === "tick") {
      const overdue = [...this.open].filter(([, { deadline }]) => deadline <= now);
      return overdue.flatMap(([id]) => this.close(id, "no hub answered. Is one running?"));
    }
    const { sessionId } = event;
    const known = this.open.get(sessionId);
    const longestTurn =
      milliseconds(this.settings, "voice-command.wait-seconds") +
      milliseconds(this.settings, "voice-command.maximum-seconds");
    const turn = { isUnconfirmed: event.kind === "wake", isCaptured: false, deadline: now + longestTurn + 2 * age };
    switch (event.kind) {
      case "wake":
        this.open.set(sessionId, {
          ...turn,
          deadline: now + (event.isHubGone ? Math.min(age, OTHER_MANAGER_MS) : age),
        });
        return [];
      case "start-listening":
        if (known?.isUnconfirmed) {
          this.open.set(sessionId, turn);
          return [];
        }
        this.open.set(sessionId, turn);
        return [{ kind: "open-gate", sessionId }];
      case "audio-sent":
        if (known && !known.isCaptured && !known.isUnconfirmed) known.deadline = now + age;
        return [];
      case "stop-listening":
        if (!known || known.isCaptured) return [];
        this.open.set(sessionId, { ...turn, isCaptured: true, deadline: now + QUICK_SKILL_MS });
        return [{ kind: "close-gate", sessionId }];
      case "answering":
        if (known?.isCaptured) known.deadline = now + LONGEST_ANSWER_MS;
        return [];
      case "ended":
        return this.close(sessionId);
    }
  }

  private close(sessionId: string, cause?: string): SessionEffect[] {
    const isLost = cause !== undefined && !this.isCaptured(sessionId);
    this.open.delete(sessionId);
    return [{ kind: "close-gate", sessionId }, ...(isLost ? [{ kind: "lost" as const, sessionId, cause }] : [])];
  }
}
