import { describeFault, type Fault } from "../base/errors.js";
import type { Log } from "../base/log.js";
import { languageFor } from "../language/language.js";
import type { Pronunciation } from "../language/pronunciation/dictionary.js";
import { Lexicon } from "../language/pronunciation/lexicon.js";
import { inSequence } from "../language/pronunciation/sounds-like.js";
import { verbalise } from "../language/pronunciation/verbalise.js";
import { heardWords } from "../language/words.js";
import { type Profile, placeOf } from "../settings/profile.js";
import { bundledModel } from "../sphinx/model-files.js";

/** A phrase with fewer phones gets a warning, because ordinary speech would often trigger it. */
const LEAST_PHONES = 7;

/** One way to say a wake phrase. */
export interface PhraseReading {
  phrase: string;
  words: Pronunciation[];
}

/** Finds the pronunciations of the phrases. Warns of guessed words, and of phrases that are too short. */
export function readWakePhrases(phrases: string[], profile: Profile, faults: Fault[], log: Log): PhraseReading[] {
  const language = languageFor(profile.settings["language.code"]);
  const place = placeOf(profile, "wake-word.phrase");
  const wordsOf = (phrase: string): string[] =>
    heardWords(phrase)
      .flatMap(language.split)
      .flatMap((word) => verbalise(word, language));
  const notices: Fault[] = [];
  // With a custom acoustic model, the user's words may use phones that the bundled model lacks, so ignore their faults.
  const lexicon = new Lexicon(
    profile,
    bundledModel(profile),
    profile.settings["speech-to-text.acoustic-model"] ? [] : faults,
  );
  const sounds = lexicon.pronounce(new Map(phrases.flatMap(wordsOf).map((word) => [word, place])), { notices });
  for (const notice of notices) log.warn(describeFault(notice));
  return phrases.flatMap((phrase) => {
    const readings = inSequence(wordsOf(phrase).map((word) => sounds.get(word) ?? [])).filter(
      (words) => words.length > 0,
    );
    const phones = readings[0]?.join(" ").split(" ").length;
    if (phones === undefined) {
      faults.push({
        ...place,
        cause: `the wake word "${phrase}" cannot be said`,
        fix: 'Give a phrase such as "computer"',
      });
    } else if (phones < LEAST_PHONES) {
      log.warn(
        `The wake word "${phrase}" is too short to be safe: it has ${phones} sounds. Choose one of ${LEAST_PHONES} or more, as in "hey ${phrase}".`,
      );
    }
    return readings.map((words) => ({ phrase, words }));
  });
}
