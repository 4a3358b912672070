import { randomUUID } from "node:crypto";
import { encodeWav } from "#shared/audio/wav";
import type { Log } from "#shared/base/log";
import type { Connection } from "#shared/mqtt/connection";
import { messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import type { WakeChecker } from "#shared/wake/wake-judge";

/** If the hub has not answered after this long, the first stage decides alone. */
const VERDICT_MS = 2000;
/**
 * After MOST_UNANSWERED timeouts in a row, no checks are sent for BACKOFF_MS. The retained offer to verify may have
 * come from a hub that is gone.
 */
const [MOST_UNANSWERED, BACKOFF_MS] = [2, 60_000];

/** A satellite's second wake word stage: sends each candidate's audio to the hub for verification. */
export class HubChecker implements WakeChecker {
  private isOffered = false;
  private pending?: { id: string; settle(odds?: number): void };
  private unanswered = 0;
  private backoffUntil = 0;

  constructor(
    private readonly connection: Connection,
    private readonly siteId: string,
    private readonly mayAsk: () => boolean,
    private readonly log: Log,
  ) {
    const noteOffer = (offer: Buffer): void => {
      [this.isOffered, this.unanswered, this.backoffUntil] = [offer.toString() === "on", 0, 0];
    };
    connection.onBytes(topics.verifier, noteOffer, true);
    connection.onJson(topics.siteVerdict(siteId), messages.verdict, ({ id, odds }) => {
      this.unanswered = 0;
      if (this.pending?.id === id) this.pending.settle(odds);
    });
    connection.on("down", () => {
      this.isOffered = false;
      this.pending?.settle();
    });
  }

  async check(phrase: string, samples: Int16Array): Promise<number | undefined> {
    if (!this.isOffered || !this.mayAsk() || performance.now() < this.backoffUntil) return undefined;
    const id = randomUUID();
    const audio = encodeWav(samples).toString("base64");
    if (!this.connection.publish(topics.siteCandidate(this.siteId), { id, phrase, audio })) return undefined;
    const timer = setTimeout(() => this.giveUp(), VERDICT_MS);
    const odds = await new Promise<number | undefined>((settle) => {
      this.pending = { id, settle };
    });
    clearTimeout(timer);
    this.pending = undefined;
    return odds;
  }

  private giveUp(): void {
    this.log.warn(
      "The hub did not check a wake word in time. Is it overloaded, or do the broker's access rules lack a line?",
    );
    if (++this.unanswered >= MOST_UNANSWERED) this.backoffUntil = performance.now() + BACKOFF_MS;
    this.pending?.settle();
  }
}
