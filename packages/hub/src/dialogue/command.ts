import type { Capture } from "./captures.js";
import type { Turn } from "./sessions.js";
import type { MatchContext, Outcome } from "./understanding.js";

/** One spoken command, from its wake to its intent. Each stage of `pipeline.ts` adds what it has found. */
export class Command {
  /** The transcript, with the intent or the reason why there is none. */
  outcome?: Outcome;
  /** Its session has ended or moved on, so nothing about it may be published. */
  isCancelled = false;
  /** A newer session has the room, so no question can be asked about it. */
  isCutShort = false;

  constructor(
    readonly turn: Turn,
    /** The sentences as they were when it began, so that an edit of the profile cannot lose it. */
    readonly context: MatchContext,
    readonly capture: Capture,
  ) {}

  get siteId(): string {
    return this.turn.session.siteId;
  }
}
