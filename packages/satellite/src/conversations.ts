import { firstDeadline } from "#shared/base/clocked";
import { milliseconds, type Settings } from "#shared/settings/schema";

/** After a command is captured, the session stays open this long for a skill to begin its reply. */
const QUICK_SKILL_MS = 400;
/** While Earshot's hub is offline, another Hermes dialogue manager has this long to respond to a wake word. */
const STAND_IN_MS = 1500;
/** The longest wait for a reply that the hub has announced. The hub's own timeouts are shorter. */
const LONGEST_ANSWER_MS = 90_000;

export type ConversationEvent =
  | { kind: "woken"; sessionId: string; isHubGone?: boolean }
  /** All of a turn's audio is sent. */
  | { kind: "sent"; sessionId: string }
  /** From the hub: Hermes startListening and stopListening, notice of a coming reply, and Hermes sessionEnded. */
  | { kind: "asked" | "heard" | "answering" | "ended"; sessionId: string }
  | { kind: "broken"; cause: string }
  | { kind: "tick" };

export type ConversationEffect =
  { kind: "open" | "shut"; sessionId: string } | { kind: "lost"; sessionId: string; cause: string };

interface Conversation {
  /**
   * True from the wake word until the hub's first startListening, which confirms the audio that is already being sent.
   */
  isUnconfirmed: boolean;
  /** The hub has sent stopListening, so it has the whole command. */
  isHeard: boolean;
  deadline: number;
}

/** The state machine for a satellite's dialogue sessions. It does no I/O: the time is passed in, in milliseconds. */
export class Conversations {
  private readonly open = new Map<string, Conversation>();

  constructor(private readonly settings: Settings) {}

  get isIdle(): boolean {
    return this.open.size === 0;
  }

  get isAwaitingHub(): boolean {
    return [...this.open.values()].some(({ isHeard }) => !isHeard);
  }

  get nextDeadline(): number {
    return firstDeadline(this.open.values());
  }

  /** Whether the hub needs no more audio for the session. True for an unknown session. */
  isHeard(sessionId: string): boolean {
    return this.open.get(sessionId)?.isHeard ?? true;
  }

  handle(event: ConversationEvent, now: number): ConversationEffect[] {
    const age = milliseconds(this.settings, "limits.command-age-seconds");
    if (event.kind === "broken") return [...this.open.keys()].flatMap((id) => this.close(id, event.cause));
    if (event.kind === "tick") {
      const overdue = [...this.open].filter(([, { deadline }]) => deadline <= now);
      return overdue.flatMap(([id]) => this.close(id, "no hub answered. Is one running?"));
    }
    const { sessionId } = event;
    const known = this.open.get(sessionId);
    const longestTurn =
      milliseconds(this.settings, "voice-command.wait-seconds") +
      milliseconds(this.settings, "voice-command.maximum-seconds");
    const turn = { isUnconfirmed: event.kind === "woken", isHeard: false, deadline: now + longestTurn + 2 * age };
    switch (event.kind) {
      case "woken":
        this.open.set(sessionId, { ...turn, deadline: now + (event.isHubGone ? Math.min(age, STAND_IN_MS) : age) });
        return [];
      case "asked":
        if (known?.isUnconfirmed) {
          this.open.set(sessionId, turn);
          return [];
        }
        this.open.set(sessionId, turn);
        return [{ kind: "open", sessionId }];
      case "sent":
        if (known && !known.isHeard && !known.isUnconfirmed) known.deadline = now + age;
        return [];
      case "heard":
        if (!known || known.isHeard) return [];
        this.open.set(sessionId, { ...turn, isHeard: true, deadline: now + QUICK_SKILL_MS });
        return [{ kind: "shut", sessionId }];
      case "answering":
        if (known?.isHeard) known.deadline = now + LONGEST_ANSWER_MS;
        return [];
      case "ended":
        return this.close(sessionId);
    }
  }

  private close(sessionId: string, cause?: string): ConversationEffect[] {
    const isLost = cause !== undefined && !this.isHeard(sessionId);
    this.open.delete(sessionId);
    return [{ kind: "shut", sessionId }, ...(isLost ? [{ kind: "lost" as const, sessionId, cause }] : [])];
  }
}
