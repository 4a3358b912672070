import type { Language } from "#shared/language/language";
import type { Pronunciation } from "#shared/language/pronunciation/dictionary";
import { lettersOf } from "./spelling.js";

/** Groups of sounds that are easily confused. The first is the vowels. */
const CONFUSABLE = ["aeiouy", "bp", "dt", "gk", "fvT", "sz", "SCj", "mn", "lr", "wh"];
const GROUP_OF = new Uint8Array(128).map(
  (_, code) => 1 + CONFUSABLE.findIndex((group) => group.includes(String.fromCharCode(code))),
);
const [VOWELS, CONFUSION_COST, VOWEL_COST] = [1, 0.4, 0.6];
/** The phonetic distance up to which two texts count as the same: about one changed vowel. */
export const ONE_VOWEL = 0.5;

const [FIRST_HAN, HAN_COUNT] = [0x4e00, 0x5200];
/** About this many Chinese characters share a syllable, and so lie together when they are sorted by their pinyin. */
const SYLLABLE_RANKS = 100;
let hanRanks: Uint16Array | undefined;

/** The place of each Chinese character in the order of pinyin, which comes with Node.js. */
function rankHan(): Uint16Array {
  const letters = Array.from({ length: HAN_COUNT }, (_, at) => String.fromCharCode(FIRST_HAN + at));
  const ranks = new Uint16Array(HAN_COUNT);
  for (const [rank, letter] of letters.sort(new Intl.Collator("zh-u-co-pinyin").compare).entries())
    ranks[letter.charCodeAt(0) - FIRST_HAN] = rank;
  return ranks;
}

/** The cost of a sound that only one of two keys has. */
export function gapCost(code: number): number {
  return GROUP_OF[code] === VOWELS ? VOWEL_COST : 1;
}

/** The cost of one sound in the place of another. */
export function changeCost(one: number, other: number): number {
  if (one === other) return 0;
  if (one < FIRST_HAN || other < FIRST_HAN)
    return GROUP_OF[one] && GROUP_OF[one] === GROUP_OF[other] ? CONFUSION_COST : 1;
  hanRanks ??= rankHan();
  return Math.abs(hanRanks[one - FIRST_HAN] - hanRanks[other - FIRST_HAN]) <= SYLLABLE_RANKS ? CONFUSION_COST : 1;
}

/** A phonetic key for written words, with one letter for each sound. It comes from rules, so needs no dictionary. */
export function phoneticKey(words: readonly string[], { soundRules }: Language): string {
  const rewrite = (word: string): string => soundRules.reduce((text, rule) => text.replace(...rule), lettersOf(word));
  return withoutDoubles(words.map(rewrite).join(""));
}

/** The phonetic key of a dictionary pronunciation. */
export function phoneticKeyOfPhones(pronunciation: Pronunciation, { phoneSounds }: Language): string {
  const sounds = pronunciation.split(" ").map((phone) => phoneSounds[phone] ?? phone[0].toLowerCase());
  return withoutDoubles(sounds.join(""));
}

/**
 * The edit distance of two phonetic keys. Vowels and confusable sounds cost less than 1. Returns Infinity as soon as
 * the distance is sure to exceed `most`.
 */
export function phoneticDistance(one: string, other: string, most = Number.POSITIVE_INFINITY): number {
  if (Math.abs(one.length - other.length) * VOWEL_COST > most) return Number.POSITIVE_INFINITY;
  const row = [0];
  for (let at = 0; at < other.length; at++) row.push(row[at] + gapCost(other.charCodeAt(at)));
  for (let index = 0; index < one.length; index++) {
    const own = one.charCodeAt(index);
    let diagonal = row[0];
    row[0] += gapCost(own);
    let least = row[0];
    for (let at = 1; at <= other.length; at++) {
      const theirs = other.charCodeAt(at - 1);
      const cost = Math.min(diagonal + changeCost(own, theirs), row[at] + gapCost(own), row[at - 1] + gapCost(theirs));
      diagonal = row[at];
      row[at] = cost;
      least = Math.min(least, cost);
    }
    if (least > most) return Number.POSITIVE_INFINITY;
  }
  return row[other.length];
}

function withoutDoubles(sound: string): string {
  return sound.replace(/(.)\1+/gu, "$1");
}
