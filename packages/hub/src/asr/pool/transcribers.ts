import type { Profile } from "#shared/settings/profile";
import { type Grammar, narrowed } from "../grammar.js";
import type { Engine, Transcriber } from "../transcriber.js";

export interface DecoderSetup {
  profile: Profile;
  grammar: Grammar;
  /** What is listened for unless a job names its own intents. Without it, all. */
  usualIntents?: readonly string[];
}

/** One may hold a copy of the model, so only the filters that were used last keep theirs. */
const MOST_FILTERS = 3;
const USUAL = "";

/** The transcribers of one decoder: one for each intent filter, and old ones for as long as a command still uses them. */
export class Transcribers {
  private setup?: DecoderSetup;
  private readonly byFilter = new Map<string, Transcriber>();
  private readonly borrowers = new Map<Transcriber, number>();

  constructor(private readonly engine: Engine) {}

  async use(setup: DecoderSetup): Promise<void> {
    this.setup = setup;
    this.byFilter.clear();
    this.closeUnused();
    this.giveBack(await this.borrow(undefined));
  }

  async borrow(intents: readonly string[] | undefined): Promise<Transcriber> {
    if (!this.setup) throw new Error("The decoder has no grammar yet");
    const { profile, grammar, usualIntents } = this.setup;
    const key = intents ? JSON.stringify(intents.toSorted()) : USUAL;
    const transcriber =
      this.byFilter.get(key) ??
      (await this.engine.transcriberFor(narrowed(grammar, intents ?? usualIntents), profile.settings));
    this.byFilter.delete(key);
    this.byFilter.set(key, transcriber);
    for (const old of [...this.byFilter.keys()].filter((name) => name !== USUAL).slice(0, -MOST_FILTERS))
      this.byFilter.delete(old);
    this.borrowers.set(transcriber, (this.borrowers.get(transcriber) ?? 0) + 1);
    return transcriber;
  }

  giveBack(transcriber: Transcriber): void {
    this.borrowers.set(transcriber, (this.borrowers.get(transcriber) ?? 1) - 1);
    this.closeUnused();
  }

  private closeUnused(): void {
    const kept = new Set(this.byFilter.values());
    for (const [transcriber, count] of this.borrowers) {
      if (count > 0 || kept.has(transcriber)) continue;
      transcriber.close();
      this.borrowers.delete(transcriber);
    }
  }
}
