import type { Language } from "#shared/language/language";
import { courtesyAmong } from "./courtesy.js";
import type { Arc, SentenceGraph } from "./graph.js";
import type { InputWord } from "./input-words.js";
import { bestMatch, type SentencePath } from "./match.js";

export interface WildcardRules {
  language: Language;
  wakePhrases: readonly string[];
  /** Only an answer to a question may be nothing but a wildcard. Otherwise all chatter would match. */
  isAnswer: boolean;
}

/** The sentence that leaves the fewest words to its wildcards. */
export function matchWithWildcards(
  graph: SentenceGraph,
  readings: InputWord[][],
  intents: string[],
  rules: WildcardRules,
): SentencePath | undefined {
  return readings.flatMap((words) => matchBetweenCourtesy(graph, words, intents, rules) ?? []).sort(byFreeWords)[0];
}

function byFreeWords(one: SentencePath, other: SentencePath): number {
  return one.free - other.free;
}

/**
 * "Please" is no part of a wildcard. Other courtesy may be, as in "remind me to say thanks", so it is left out only
 * where the sentence does not fit otherwise.
 */
function matchBetweenCourtesy(
  graph: SentenceGraph,
  words: InputWord[],
  intents: string[],
  { language, wakePhrases, isAnswer }: WildcardRules,
): SentencePath | undefined {
  const { start, end, isWithin } = courtesyAmong(words, language, wakePhrases);
  const unsaid = (some: InputWord[]): Arc[] => some.map(({ text }) => ({ to: 0, heard: text }));
  for (const first of new Set([Math.max(0, isWithin.indexOf(false)), start, 0])) {
    for (const last of new Set([isWithin.lastIndexOf(false) + 1, end, words.length])) {
      const wildcards = isAnswer ? "alone" : "beside words";
      const mayDrop = (at: number): boolean => isWithin[first + at];
      const path = bestMatch(graph, words.slice(first, last), intents, { wildcards, mayDrop });
      if (path)
        return { ...path, arcs: [...unsaid(words.slice(0, first)), ...path.arcs, ...unsaid(words.slice(last))] };
    }
  }
  return undefined;
}
