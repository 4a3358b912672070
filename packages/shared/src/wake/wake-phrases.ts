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
import { borrowedSounds, type Reader } from "./borrowed-sounds.js";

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
  const hasCustomModel = Boolean(profile.settings["speech-to-text.acoustic-model"]);
  const model = bundledModel(profile);
  const lexicon = new Lexicon(profile, model, hasCustomModel ? [] : faults);
  const places = new Map(phrases.flatMap(wordsOf).map((word) => [word, place]));
  // Without a Sphinx model, training does not read the user's pronunciations, and so does not report on them.
  if (!language.model && !hasCustomModel) notices.push(...lexicon.notices);
  const read = language.model
    ? inSequenceOf(lexicon.pronounce(places, { notices }))
    : borrowedSounds(places, { profile, lexicon, model }, notices);
  for (const notice of notices) log.warn(describeFault(notice));
  const all = phrases.map((phrase) => read(wordsOf(phrase)).filter((words) => words.length > 0));
  const isAnySaid = all.some((readings) => readings.length > 0);
  return phrases.flatMap((phrase, index) => {
    const readings = all[index];
    const phones = readings[0]?.join(" ").split(" ").length;
    if (phones === undefined) {
      const isOtherScript = !language.model && wordsOf(phrase).length > 0;
      const fix = isOtherScript
        ? "Give the sounds of its words in sounds_like.txt or custom_words.txt"
        : 'Give a phrase such as "computer"';
      if (!isOtherScript || !isAnySaid)
        faults.push({ ...place, cause: `the wake word "${phrase}" cannot be said`, fix });
    } else if (phones < LEAST_PHONES) {
      log.warn(
        `The wake word "${phrase}" is too short to be safe: it has ${phones} sounds. Choose one of ${LEAST_PHONES} or more, as in "hey ${phrase}".`,
      );
    }
    return readings.map((words) => ({ phrase, words }));
  });
}

function inSequenceOf(sounds: Map<string, Pronunciation[]>): Reader {
  return (words) => inSequence(words.map((word) => sounds.get(word) ?? []));
}
