import { Clocked } from "#shared/base/clocked";
import { Arbiter, type ArbiterEvent, type Verdict } from "./arbiter.js";
import type { Fingerprint } from "./fingerprint.js";
import type { Sites } from "./sites.js";

/** Picks the nearest of the rooms that heard one command. The rules are in `arbiter.ts`. */
export class RoomChooser {
  private readonly waiting = new Map<Fingerprint, (isBest: boolean) => void>();
  private readonly arbiter = new Clocked<ArbiterEvent<Fingerprint>, Verdict<Fingerprint>>(
    new Arbiter(),
    ({ audio, isBest }) => this.settle(audio, isBest),
  );

  constructor(private readonly sites: Pick<Sites, "all">) {}

  /** A room has woken. Either `isBest` or `withdraw` must follow. */
  enter(siteId: string, audio: Fingerprint): void {
    const hasNeighbours = this.sites.all.some(({ id, isOnline }) => isOnline && id !== siteId);
    this.arbiter.handle({ kind: "wake", audio, siteId, hasNeighbours });
  }

  /** Waits for the other rooms where needed. A rejected command has no `words`. */
  isBest(audio: Fingerprint, words: string | undefined): Promise<boolean> {
    return new Promise((resolve) => {
      this.waiting.set(audio, resolve);
      this.arbiter.handle({ kind: "result", audio, words });
    });
  }

  /** The room will not act, so no other should wait for it or yield to it. */
  withdraw(audio: Fingerprint): void {
    this.settle(audio, false);
    this.arbiter.handle({ kind: "withdraw", audio });
  }

  close(): void {
    this.arbiter.close();
  }

  private settle(audio: Fingerprint, isBest: boolean): void {
    this.waiting.get(audio)?.(isBest);
    this.waiting.delete(audio);
  }
}
