import type { Expression } from "../sentences/syntax.js";

type Change = [slot: string, values: Expression | undefined];

interface Update {
  change: Change;
  resolve(): void;
  reject(error: unknown): void;
}

/** A slot's earlier updates matter only if its later ones are faulty, so a flood need not be kept. */
const MOST_WAITING_PER_SLOT = 8;

/** Trains a burst of slot updates at once. A faulty one is refused alone. */
export class SlotUpdates {
  private readonly waiting: Update[] = [];

  constructor(
    private readonly inTurn: (work: () => Promise<void>) => Promise<void>,
    private readonly train: (changes: Change[]) => Promise<void>,
  ) {}

  /** Resolves when the update is in use or replaced by a later one. Rejects if it cannot be trained. */
  add(...change: Change): Promise<void> {
    const { waiting } = this;
    return new Promise((resolve, reject) => {
      const ofSlot = waiting.filter((each) => each.change[0] === change[0]);
      if (ofSlot.length >= MOST_WAITING_PER_SLOT) waiting.splice(waiting.indexOf(ofSlot[0]), 1)[0].resolve();
      if (waiting.push({ change, resolve, reject }) === 1) void this.inTurn(() => this.apply(waiting.splice(0)));
    });
  }

  /** Finds the faulty updates by halving, which takes few trainings even in a long burst. */
  private async apply(updates: Update[]): Promise<void> {
    try {
      await this.train(updates.map(({ change }) => change));
      for (const { resolve } of updates) resolve();
    } catch (error) {
      if (updates.length === 1) return updates[0].reject(error);
      const half = Math.ceil(updates.length / 2);
      await this.apply(updates.slice(0, half));
      await this.apply(updates.slice(half));
    }
  }
}
