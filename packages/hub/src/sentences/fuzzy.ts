import type { Language } from "#shared/language/language";
import { isNumberWord } from "#shared/language/number-words";
import { withoutAccents } from "#shared/language/words";
import type { SentenceGraph } from "./graph.js";
import { type InputWord, wordsOf } from "./input-words.js";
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
  const isCourtesy = courtesyAmong(plain, language, wakePhrases);
  const pivots = new RegExp(withoutAccents(language.pivots.source), language.pivots.flags);
  const qualifiers = new Set(language.qualifiers.map(withoutAccents));
  const isSpare = words.map(({ text, isStopWord }, at) => {
    if (isCourtesy[at]) return true;
    if (pivots.test(plain[at]) || isNumberWord(text, language)) return false;
    return isStopWord || (drop === "extra" && language.isComplete && !qualifiers.has(plain[at]));
  });
  // A word that the intent's slots use is part of a name: "dining room lamp" must not become "lamp".
  const isName = (text: string, intent: string): boolean =>
    graph.taggedWords.get(intent)?.has(text) === true && !language.articles.includes(text);
  const path = bestMatch(
    graph,
    words,
    intents,
    (at, intent) => drop === "any" || (isSpare[at] && !isName(words[at].text, intent)),
  );
  if (!path) return undefined;
  const confidence = path.kept / (path.kept + path.dropped);
  return drop === "extra" && confidence < LEAST_KEPT ? undefined : { ...path, confidence };
}

/** Marks the polite phrases at the start and at the end of a text, and the hesitations anywhere in it. */
function courtesyAmong(words: string[], language: Language, wakePhrases: readonly string[]): boolean[] {
  const { before, after, within, hesitations } = language.courtesy;
  const marks = words.map(() => false);
  const split = (phrases: string[]): string[][] =>
    phrases.map((phrase) => wordsOf(phrase, language).map(withoutAccents)).sort((a, b) => b.length - a.length);
  /** Marks the longest phrase that begins where `startOf` says, and returns its length. */
  const mark = (phrases: string[][], startOf: (length: number) => number): number => {
    const found = phrases.find((phrase) => phrase.every((word, at) => words[startOf(phrase.length) + at] === word));
    const length = found?.length ?? 0;
    marks.fill(true, startOf(length), startOf(length) + length);
    return length;
  };
  const [opening, closing] = [split([...before, ...hesitations, ...wakePhrases]), split([...after, ...hesitations])];
  for (let start = 0, length = 1; length > 0; start += length) length = mark(opening, () => start);
  for (let end = words.length, length = 1; length > 0; end -= length) length = mark(closing, (own) => end - own);
  const anywhere = split([...within, ...hesitations]);
  for (const at of words.keys()) mark(anywhere, () => at);
  return marks;
}
