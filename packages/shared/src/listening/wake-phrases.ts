import type { Fault } from "../faults.js";
import { languageFor } from "../language.js";
import { lookUpWords, type Pronunciation, unknownWordFault } from "../lexicon.js";
import type { Log } from "../log.js";
import { type Profile, placeOf } from "../settings/profile.js";
import { heardWords } from "../words.js";

const MOST_READINGS = 8;
/** Ordinary talk is full of near misses of anything shorter. */
const LEAST_PHONES = 7;

/** One way to say a wake phrase. */
export interface PhraseReading {
  phrase: string;
  words: Pronunciation[];
}

export function readWakePhrases(profile: Profile, faults: Fault[], log: Log): PhraseReading[] {
  const language = languageFor(profile.settings["language.code"]);
  const spell = (word: string): string[] =>
    /^\d{1,9}$/.test(word) ? language.numberReadings(Number(word))[0] : [word];
  const phrases = profile.settings["wake-word.phrase"].map((phrase) => ({
    phrase,
    words: heardWords(phrase).flatMap(spell),
  }));
  const lexicon = lookUpWords(
    phrases.flatMap(({ words }) => words),
    profile,
    faults,
  );
  return phrases.flatMap(({ phrase, words }) => {
    const place = placeOf(profile, "wake-word.phrase");
    if (words.length === 0)
      faults.push({
        ...place,
        cause: `the wake word "${phrase}" has no words`,
        fix: 'Give a phrase such as "computer"',
      });
    let readings: Pronunciation[][] = [[]];
    for (const word of words) {
      const pronunciations = lexicon.get(word) ?? [];
      if (pronunciations.length === 0) faults.push({ ...place, ...unknownWordFault(word, profile) });
      readings = readings.flatMap((head) => pronunciations.map((next) => [...head, next])).slice(0, MOST_READINGS);
    }
    const phones = readings[0]?.join(" ").split(" ").length ?? LEAST_PHONES;
    if (words.length > 0 && phones < LEAST_PHONES) {
      log.warn(
        `The wake word "${phrase}" is too short to work well: it has ${phones} sounds. Choose one of ${LEAST_PHONES} or more, as in "hey ${phrase}".`,
      );
    }
    return readings.map((reading) => ({ phrase, words: reading }));
  });
}
