import type { Language } from "#shared/language/language";
import { Dictionary } from "#shared/language/pronunciation/dictionary";
import { inSequence } from "#shared/language/pronunciation/sounds-like";
import { heardWords } from "#shared/language/words";
import type { RejectionReason } from "#shared/protocol/transcript";
import { hasPhones } from "#shared/sphinx/model-files";
import type { Grammar, WeightedArc, WeightedGrammar } from "../../grammar.js";

const ODDS = 0.02;
/** Shorter courtesy than this would soak up any word that the sentences lack. */
const LEAST_COURTESY_PHONES = 4;

/** Words that may stand before or after any sentence. Those with a `rejection` are there to be caught. */
export interface Aside {
  /** It begins with a space, which no word of a sentence does. */
  word: string;
  pronunciations: string[];
  place: "start" | "end";
  rejection?: RejectionReason;
}

/** One syllable hardly lowers a sentence's confidence, so the decoder is given the chance to hear it. */
export function asidesFor({ model }: Grammar, language: Language): Aside[] {
  const { courtesy, negations, questions, delays } = language;
  const wordsOf = (phrase: string): string[] => heardWords(phrase).flatMap(language.split);
  const phrases = [...Object.values(courtesy).flat(), ...questions, ...delays];
  const found = new Dictionary(model.dictionary).lookUp(phrases.flatMap(wordsOf));
  const said = (phrase: string): [string, string[]] => [
    phrase,
    inSequence(wordsOf(phrase).map((word) => found.get(word) ?? [])).map((parts) => parts.join(" ")),
  ];
  const isLong = ([, [phones = ""]]: [string, string[]]): boolean => phones.split(" ").length >= LEAST_COURTESY_PHONES;
  const all = (entries: [string, string[]][], place: Aside["place"], rejection?: RejectionReason): Aside[] =>
    entries.map(([phrase, pronunciations]) => ({ word: ` ${phrase} ${place}`, pronunciations, place, rejection }));
  return [
    ...all(negations, "start", "negated"),
    ...all(questions.map(said), "start", "no-match"),
    ...all(delays.map(said), "end", "no-match"),
    ...all([...courtesy.before.map(said).filter(isLong), ...courtesy.hesitations.map(said)], "start"),
    ...all(courtesy.after.map(said).filter(isLong), "end"),
  ].filter(
    ({ pronunciations }) => pronunciations.length > 0 && pronunciations.every((phones) => hasPhones(model, phones)),
  );
}

export function arcsOf(asides: Aside[], grammar: WeightedGrammar): WeightedArc[] {
  return asides.map(({ word, place }) => ({ from: grammar[place], to: grammar[place], word, probability: ODDS }));
}

/** As it was said. */
export function phraseOf({ word, place }: Aside): string {
  return word.slice(1, -place.length - 1);
}
