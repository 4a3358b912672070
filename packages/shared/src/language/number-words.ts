import type { Language } from "./language.js";

/** Between them, these numbers have every word of any number, and every pair of words. */
const SAMPLES = [
  ...Array(1000).keys(),
  ...[1e3, 1e6, 1e9].flatMap((scale) => Array.from({ length: 101 }, (_, n) => [scale + n, scale * n]).flat()),
];

interface NumberWords {
  words: Set<string>;
  pairs: Set<string>;
}

const known = new WeakMap<Language, NumberWords>();

function numberWordsOf(language: Language): NumberWords {
  let found = known.get(language);
  if (!found) {
    const readings = SAMPLES.flatMap((value) => language.numberReadings(value));
    const pairs = readings.flatMap((words) => words.slice(1).map((word, at) => `${words[at]} ${word}`));
    found = { words: new Set([language.minus, language.point, ...readings.flat()]), pairs: new Set(pairs) };
    known.set(language, found);
  }
  return found;
}

/** Whether a word has digits, or is part of a number and not an article as well. */
export function isNumberWord(word: string, language: Language): boolean {
  return /\d/.test(word) || (numberWordsOf(language).words.has(word) && !language.articles.includes(word));
}

/** Whether two words in a row can be part of one number, as "twenty three" can and "three twenty" cannot. */
export function continuesNumber(before: string, word: string, language: Language): boolean {
  return numberWordsOf(language).pairs.has(`${before} ${word}`);
}

/** A number as a range builds it, from groups of three digits. In many languages that is the usual reading. */
export function readingInGroups(value: number, language: Language): string[] {
  const rest = value % 1000 ** Math.floor((String(value).length - 1) / 3);
  const [head] = language.numberReadings(value - rest);
  return rest > 0 ? [...head, ...readingInGroups(rest, language)] : head;
}
