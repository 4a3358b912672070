// Before "minutes", "fifteen" and "fifty" have the same sounds, since the "n" merges with the "m". Only their length
// tells them apart, and neither engine's model weighs that well.

import { type AlignedPhone, align } from "#shared/sphinx/alignment";
import type { Clip } from "#shared/sphinx/scored-clip";
import { stateChain } from "#shared/sphinx/state-chain";
import { type Grammar, intentOf } from "../../grammar.js";

const TENS = new Map(
  Object.entries({
    ...{ thirteen: "thirty", fourteen: "forty", fifteen: "fifty", sixteen: "sixty" },
    ...{ seventeen: "seventy", eighteen: "eighty", nineteen: "ninety" },
  }),
);
/** "Teen" and the nasal after it take about 3.8 times a mean phone of their sentence, and "ty" with it about 2.7. */
const LEAST_TEEN_LENGTH = 3.05;
/** A longer phone has swallowed a pause. */
const MOST_PHONE_FRAMES = 20;

/** A word such as "fifteen", and the sentence of the same intent that has "fifty" in its place. */
export interface TeenDoubt {
  at: number;
  other: string[];
}

export function teenDoubtIn(grammar: Grammar, sentence: string[]): TeenDoubt | undefined {
  const at = sentence.findIndex((word, index) => TENS.has(word) && /^[mn]/.test(sentence[index + 1] ?? ""));
  if (at < 0) return undefined;
  const other = sentence.with(at, TENS.get(sentence[at]) ?? "");
  const intent = intentOf(grammar, other);
  return intent !== undefined && intent === intentOf(grammar, sentence) ? { at, other } : undefined;
}

export function firstPronunciation({ pronunciations }: Grammar, word: string): string {
  return pronunciations.find(([known]) => known === word)?.[1][0] ?? "";
}

/** The aligned phones of each word, for a clip that holds just this sentence. */
export function alignedWords(clip: Clip, grammar: Grammar, sentence: string[]): AlignedPhone[][] | undefined {
  const words = sentence.map((word) => firstPronunciation(grammar, word));
  const phones = align(clip.frames, stateChain([null, ...words, null], clip.model))?.phones;
  return phones && words.map((_, index) => phones.filter(({ sound }) => sound === index + 1));
}

/** Whether the word at `at` ends too quickly to be a "teen". */
export function isTooShortForTeen(phonesOfWords: AlignedPhone[][], at: number): boolean {
  const framesOf = (phones: AlignedPhone[]): number =>
    phones.reduce((sum, { frames }) => sum + Math.min(frames, MOST_PHONE_FRAMES), 0);
  const all = phonesOfWords.flat();
  const ending = [...phonesOfWords[at].slice(-3), ...(phonesOfWords[at + 1]?.slice(0, 1) ?? [])];
  return framesOf(ending) < (LEAST_TEEN_LENGTH * framesOf(all)) / all.length;
}
