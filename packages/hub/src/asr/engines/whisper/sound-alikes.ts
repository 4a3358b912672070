import type { Language } from "#shared/language/language";
import type { Grammar } from "../../grammar.js";
import { phoneticDistance, phoneticKey, phoneticKeyOfPhones } from "./sounds.js";
import { lettersOf } from "./spelling.js";

/** Whisper may write one name as this many words. */
const LONGEST_RUN = 3;
/** The greatest phonetic distance, as a share of a word's length, for a hint and for another spelling of the word. */
const [NEAR, SAME] = [0.36, 0.2];
const MOST_HINTS = 12;

export interface SoundAlikes {
  /** Words of the grammar that may have been said, the nearest first. */
  hints: string[];
  /** For each word with an unusual pronunciation, the spellings that Whisper seems to have used for it. */
  spellings: Map<string, string[]>;
}

/** Finds the words of a grammar that sound like parts of a text. */
export class PhoneticIndex {
  private readonly entries: { word: string; sounds: string[]; isUnusual: boolean }[];

  constructor(
    { pronunciations, unusualWords }: Grammar,
    private readonly language: Language,
  ) {
    const unusual = new Set(unusualWords);
    this.entries = pronunciations.map(([word, all]) => {
      const sounds = [phoneticKey([word], language), ...all.map((phones) => phoneticKeyOfPhones(phones, language))];
      return { word, sounds: [...new Set(sounds)], isUnusual: unusual.has(word) };
    });
  }

  /** Compares each run of up to three written words with the grammar's words. Skips runs that are all `isSettled`. */
  alikesOf(written: readonly string[], isSettled: (word: string) => boolean): SoundAlikes {
    const runs = written
      .flatMap((_, first) => Array.from({ length: LONGEST_RUN }, (_, more) => written.slice(first, first + more + 1)))
      .filter((run) => !run.every(isSettled));
    const soundsOfRuns = new Map(runs.map((run) => [lettersOf(run.join("")), phoneticKey(run, this.language)]));
    const near: [word: string, share: number][] = [];
    const spellings = new Map<string, string[]>();
    for (const { word, sounds, isUnusual } of this.entries) {
      let nearest = Number.POSITIVE_INFINITY;
      for (const [letters, heard] of soundsOfRuns) {
        for (const sound of sounds) {
          const share = phoneticDistance(sound, heard, NEAR * sound.length) / sound.length;
          nearest = Math.min(nearest, share);
          if (isUnusual && share <= SAME) spellings.set(word, [...(spellings.get(word) ?? []), letters]);
        }
      }
      if (nearest <= NEAR) near.push([word, nearest]);
    }
    const hints = near.sort((a, b) => a[1] - b[1]).map(([word]) => word);
    return { hints: hints.slice(0, MOST_HINTS), spellings };
  }
}
