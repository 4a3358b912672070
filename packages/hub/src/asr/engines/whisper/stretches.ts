// Lines up what Whisper wrote with a sentence, by sound, so that a misspelling can be told from another word.

import type { Language } from "#shared/language/language";
import { isNumberWord } from "#shared/language/number-words";
import { verbalise } from "#shared/language/pronunciation/verbalise";
import { phoneticDistance, phoneticKey } from "./sounds.js";

/** Whisper may put its spaces elsewhere, over this many words. */
const LONGEST_RUN = 3;
/** Of two ways to line up that are equally good, the one with shorter stretches wins. */
const JOINING_COST = 0.01;
const SURPLUS_SOUNDS = 4;

/** Some written words, and the words of the sentence that are in their place. Either may be none. */
export interface Stretch {
  /** Positions in the written text. */
  written: number[];
  meant: string[];
  distance: number;
  /** The number of sounds in `meant`. */
  length: number;
  /** So much more was written than meant that it must hold a word of its own. */
  hasSurplus: boolean;
}

/** The words of a text as they are said, each with its position in the text. */
export function spokenParts(written: readonly string[], language: Language): { word: string; at: number }[] {
  return written.flatMap((whole, at) =>
    language
      .split(whole)
      .flatMap((part) => verbalise(part, language))
      .map((word) => ({ word, at })),
  );
}

export function stretchesOf(written: readonly string[], sentence: readonly string[], language: Language): Stretch[] {
  const parts = spokenParts(written, language);
  const [heard, meant] = [parts.map(({ word }) => word), sentence].map((words) => keysOfRuns(words, language));
  const ways = heard.map(() => meant.map(() => ({ cost: Number.POSITIVE_INFINITY, stretches: [] as Stretch[] })));
  ways[0][0].cost = 0;
  for (const [row, ownRuns] of heard.entries()) {
    for (const [column, otherRuns] of meant.entries()) {
      const before = ways[row][column];
      for (const [own, ownKey] of ownRuns.entries()) {
        for (const [other, otherKey] of otherRuns.entries()) {
          // A word that has no counterpart is a stretch of its own.
          if (own * other === 0 && own + other !== 1) continue;
          const distance = phoneticDistance(ownKey, otherKey);
          const cost = before.cost + distance + JOINING_COST * (own + other) ** 2;
          if (cost >= ways[row + own][column + other].cost) continue;
          const stretch = {
            written: parts.slice(row, row + own).map(({ at }) => at),
            meant: sentence.slice(column, column + other),
            distance,
            length: otherKey.length,
            hasSurplus: ownKey.length - otherKey.length >= SURPLUS_SOUNDS,
          };
          ways[row + own][column + other] = { cost, stretches: [...before.stretches, stretch] };
        }
      }
    }
  }
  return ways[parts.length][sentence.length].stretches;
}

/** For each position, the phonetic keys of the runs of no, one and more words that begin there. */
function keysOfRuns(words: readonly string[], language: Language): string[][] {
  return Array.from({ length: words.length + 1 }, (_, first) =>
    Array.from({ length: 1 + Math.min(LONGEST_RUN, words.length - first) }, (_, count) =>
      phoneticKey(words.slice(first, first + count), language),
    ),
  );
}

/** Whether a word undoes a command, or is part of a number. */
export function isPivot(word: string, language: Language): boolean {
  return language.pivots.test(word) || isNumberWord(word, language);
}
