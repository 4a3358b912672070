import type { Language } from "#shared/language/language";
import { withoutAccents } from "#shared/language/words";
import { type InputWord, wordsOf } from "./input-words.js";

/** Where the words of a text are only polite. */
export interface Courtesy {
  /** The positions of the first word after the opening phrases, and of the first word of the closing ones. */
  start: number;
  end: number;
  /** Marks the hesitations, and the words like "please" that can stand anywhere. */
  isWithin: boolean[];
}

/** Like a greeting, a wake phrase may come before a command. */
export function courtesyAmong(words: InputWord[], language: Language, wakePhrases: readonly string[]): Courtesy {
  const { before, after, within, hesitations } = language.courtesy;
  const plain = words.map(({ text }) => withoutAccents(text));
  const [opening, closing, anywhere] = [[...before, ...wakePhrases], after, within].map((phrases) =>
    [...phrases, ...hesitations].map((phrase) => wordsOf(phrase, language).map(withoutAccents)),
  );
  /** The length of the longest phrase that begins where `startOf` says. */
  const longest = (phrases: string[][], startOf: (length: number) => number): number => {
    const found = phrases.filter((phrase) => phrase.every((word, at) => plain[startOf(phrase.length) + at] === word));
    return Math.max(0, ...found.map(({ length }) => length));
  };
  let [start, end] = [0, words.length];
  for (let length = 1; length > 0; start += length) length = longest(opening, () => start);
  for (let length = 1; length > 0; end -= length) length = longest(closing, (own) => end - own);
  const isWithin = words.map(() => false);
  for (const at of words.keys()) isWithin.fill(true, at, at + longest(anywhere, () => at));
  return { start, end, isWithin };
}
