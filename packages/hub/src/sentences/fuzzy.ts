import type { Language } from "#shared/language/language";
import { isNumberWord } from "#shared/language/number-words";
import { withoutAccents } from "#shared/language/words";
import { courtesyAmong } from "./courtesy.js";
import type { SentenceGraph } from "./graph.js";
import type { InputWord } from "./input-words.js";
import { bestMatch, type SentencePath } from "./match.js";

/** A match must keep at least this share of the words. Otherwise the text was about something else. */
const LEAST_KEPT = 0.5;

/**
 * Which words of a text may be dropped to find a sentence. "courtesy" is polite words and the profile's stop words.
 * "extra" adds all that are not known to bear on a command. "any" is every word, as in voice2json.
 */
export const DROPS = ["courtesy", "extra", "any"] as const;
export type Drop = (typeof DROPS)[number];

export interface FuzzyMatch extends SentencePath {
  confidence: number;
}

export interface FuzzyRules {
  drop: Drop;
  language: Language;
  /** Like a greeting, these may come before a command. */
  wakePhrases: readonly string[];
}

/** The sentence that is left after dropping the fewest words. */
export function matchFuzzily(
  graph: SentenceGraph,
  words: InputWord[],
  intents: string[],
  { drop, language, wakePhrases }: FuzzyRules,
): FuzzyMatch | undefined {
  const plain = words.map(({ text }) => withoutAccents(text));
  const courtesy = courtesyAmong(words, language, wakePhrases);
  const pivots = new RegExp(withoutAccents(language.pivots.source), language.pivots.flags);
  const qualifiers = new Set(language.qualifiers.map(withoutAccents));
  const isSpare = words.map(({ text, isStopWord }, at) => {
    if (at < courtesy.start || at >= courtesy.end || courtesy.isWithin[at]) return true;
    if (pivots.test(plain[at]) || isNumberWord(text, language)) return false;
    return isStopWord || (drop === "extra" && language.isComplete && !qualifiers.has(plain[at]));
  });
  // A word that the intent's slots use is part of a name: "dining room lamp" must not become "lamp".
  const isName = (text: string, intent: string): boolean =>
    graph.taggedWords.get(intent)?.has(text) === true && !language.articles.includes(text);
  const mayDrop = (at: number, intent: string): boolean =>
    drop === "any" || (isSpare[at] && !isName(words[at].text, intent));
  const path = bestMatch(graph, words, intents, { mayDrop });
  if (!path) return undefined;
  const confidence = path.kept / (path.kept + path.dropped);
  return drop === "extra" && confidence < LEAST_KEPT ? undefined : { ...path, confidence };
}
