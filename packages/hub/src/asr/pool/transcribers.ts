import type { Profile } from "#shared/settings/profile";
import { choiceGrammar } from "../choice-grammar.js";
import { type Grammar, narrowed } from "../grammar.js";
import type { Engine, Transcriber } from "../transcriber.js";

export interface DecoderSetup {
  profile: Profile;
  grammar: Grammar;
  /** The intents to decode when a job names none. By default, all. */
  usualIntents?: readonly string[];
}

/** How many intent filters keep their transcriber. Each transcriber may hold a copy of the model. */
const MOST_FILTERS = 3;
const USUAL = "";

/** One decoder's LRU cache of transcribers, by intent filter. An evicted one is closed when its last command ends. */
export class Transcribers {
  private setup?: DecoderSetup;
  private readonly byFilter = new Map<string, Transcriber>();
  private readonly borrowers = new Map<Transcriber, number>();

  constructor(private readonly engine: Engine) {}

  /** Switches to a new grammar, and loads the transcriber for its usual intents. */
  async use(setup: DecoderSetup): Promise<void> {
    this.setup = setup;
    this.byFilter.clear();
    this.closeUnused();
    this.giveBack(await this.borrow(undefined));
  }

  /** The transcriber for an intent filter. It stays open until it is passed to `giveBack`. */
  async borrow(intents: readonly string[] | undefined): Promise<Transcriber> {
    const { profile, grammar, usualIntents } = this.current;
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

  /** A transcriber for the answers to one question. It is closed when it is given back. */
  async borrowFor(choices: string[][][]): Promise<Transcriber> {
    const { profile, grammar } = this.current;
    const transcriber = await this.engine.transcriberFor(choiceGrammar(grammar, choices), profile.settings);
    this.borrowers.set(transcriber, 1);
    return transcriber;
  }

  giveBack(transcriber: Transcriber): void {
    this.borrowers.set(transcriber, (this.borrowers.get(transcriber) ?? 1) - 1);
    this.closeUnused();
  }

  private get current(): DecoderSetup {
    if (!this.setup) throw new Error("The decoder has no grammar yet");
    return this.setup;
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
