import type { Profile } from "#shared/settings/profile";
import { type Grammar, narrowed } from "../../grammar.js";
import { type ClipScorer, loadClipScorer } from "./clip-scorer.js";
import { Recognizer } from "./recognizer.js";

export interface DecoderSetup {
  profile: Profile;
  grammar: Grammar;
  /** What is listened for unless a job names its own intents. Without it, all. */
  usualIntents?: readonly string[];
}

/** Each holds a copy of the model, so only the filters that were used last keep theirs. */
const MOST_FILTERS = 3;
const USUAL = "";

/** The recognizers of one thread: one for each intent filter, and old ones for as long as a command still uses them. */
export class Recognizers {
  private setup?: DecoderSetup;
  private scorer?: ClipScorer;
  private readonly byFilter = new Map<string, Recognizer>();
  private readonly borrowers = new Map<Recognizer, number>();

  async use(setup: DecoderSetup): Promise<void> {
    this.setup = setup;
    this.byFilter.clear();
    this.closeUnused();
    this.giveBack(await this.borrow(undefined));
  }

  async borrow(intents: readonly string[] | undefined): Promise<Recognizer> {
    if (!this.setup) throw new Error("The decoder has no grammar yet");
    const { profile, grammar, usualIntents } = this.setup;
    const key = intents ? JSON.stringify(intents.toSorted()) : USUAL;
    this.scorer ??= await loadClipScorer(grammar.model);
    const recognizer =
      this.byFilter.get(key) ??
      (await Recognizer.create(profile, narrowed(grammar, intents ?? usualIntents), this.scorer));
    this.byFilter.delete(key);
    this.byFilter.set(key, recognizer);
    for (const old of [...this.byFilter.keys()].filter((name) => name !== USUAL).slice(0, -MOST_FILTERS))
      this.byFilter.delete(old);
    this.borrowers.set(recognizer, (this.borrowers.get(recognizer) ?? 0) + 1);
    return recognizer;
  }

  giveBack(recognizer: Recognizer): void {
    this.borrowers.set(recognizer, (this.borrowers.get(recognizer) ?? 1) - 1);
    this.closeUnused();
  }

  private closeUnused(): void {
    const kept = new Set(this.byFilter.values());
    for (const [recognizer, count] of this.borrowers) {
      if (count > 0 || kept.has(recognizer)) continue;
      recognizer.close();
      this.borrowers.delete(recognizer);
    }
  }
}
