import type { Vocabulary } from "../profile/vocabulary.js";
import type { Turn } from "./sessions.js";

export interface IntentSwitch {
  intentId: string;
  enable: boolean;
}

/** Decides which intents a turn listens for. */
export class IntentFilter {
  /** Set by a skill, for all later sessions. If it enables any intent, all others are off. */
  switches: IntentSwitch[] = [];

  constructor(private readonly vocabulary: Pick<Vocabulary, "trained" | "usualIntents">) {}

  /** Undefined stands for the usual intents. After a question, answers such as "yes" are heard too. */
  intentsFor({ intentFilter, opener }: Turn): string[] | undefined {
    if (intentFilter) return intentFilter;
    if (opener !== "question" && this.switches.length === 0) return undefined;
    const { trained, usualIntents } = this.vocabulary;
    const named = (enable: boolean): string[] =>
      this.switches.filter((each) => each.enable === enable).map(({ intentId }) => intentId);
    const [enabled, disabled] = [named(true), named(false)];
    const possible = opener === "question" ? [...trained.graph.starts.keys()] : usualIntents;
    return enabled.length > 0 ? enabled : possible.filter((name) => !disabled.includes(name));
  }
}
