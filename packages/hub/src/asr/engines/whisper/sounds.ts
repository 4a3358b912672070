import type { Language } from "#shared/language/language";
import type { Pronunciation } from "#shared/language/pronunciation/dictionary";
import { lettersOf } from "./spelling.js";

/** Groups of sounds that are easily confused. The first is the vowels. */
const CONFUSABLE = ["aeiouy", "bp", "dt", "gk", "fvT", "sz", "SCj", "mn", "lr", "wh"];
const GROUP_OF = new Uint8Array(128).map(
  (_, code) => 1 + CONFUSABLE.findIndex((group) => group.includes(String.fromCharCode(code))),
);
const [VOWELS, CONFUSION_COST, VOWEL_COST] = [1, 0.4, 0.6];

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
  const gap = (code: number): number => (GROUP_OF[code] === VOWELS ? VOWEL_COST : 1);
  const row = [0];
  for (let at = 0; at < other.length; at++) row.push(row[at] + gap(other.charCodeAt(at)));
  for (let index = 0; index < one.length; index++) {
    const own = one.charCodeAt(index);
    let diagonal = row[0];
    row[0] += gap(own);
    let least = row[0];
    for (let at = 1; at <= other.length; at++) {
      const theirs = other.charCodeAt(at - 1);
      const change = own === theirs ? 0 : GROUP_OF[own] && GROUP_OF[own] === GROUP_OF[theirs] ? CONFUSION_COST : 1;
      const cost = Math.min(diagonal + change, row[at] + gap(own), row[at - 1] + gap(theirs));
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
