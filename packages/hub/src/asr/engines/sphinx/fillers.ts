import type { Language } from "#shared/language/language";
import { Dictionary } from "#shared/language/pronunciation/dictionary";
import { inSequence } from "#shared/language/pronunciation/sounds-like";
import { heardWords } from "#shared/language/words";
import type { RejectionReason } from "#shared/protocol/transcript";
import { hasPhones } from "#shared/sphinx/model-files";
import type { Grammar, WeightedArc, WeightedGrammar } from "../../grammar.js";

/** The probability of a filler's arc in the grammar. */
const FILLER_PROBABILITY = 0.02;
/** A polite phrase needs this many phones to be a filler. A shorter one would match any out-of-grammar word. */
const LEAST_COURTESY_PHONES = 4;

/**
 * A phrase that may come before or after any sentence, such as "please". One with a `rejection`, such as "don't", makes
 * the command be rejected.
 */
export interface Filler {
  /** The decoder's label for the phrase. A leading space keeps it distinct from the words of sentences. */
  word: string;
  pronunciations: string[];
  place: "start" | "end";
  rejection?: RejectionReason;
}

/**
 * The fillers of a language that the model can pronounce. The decoder must listen for them, because an extra syllable
 * such as "don't" hardly lowers a sentence's confidence.
 */
export function fillersFor({ model }: Grammar, language: Language): Filler[] {
  const { courtesy, negations, questions, delays } = language;
  const wordsOf = (phrase: string): string[] => heardWords(phrase).flatMap(language.split);
  const phrases = [...Object.values(courtesy).flat(), ...questions, ...delays];
  const found = new Dictionary(model.dictionary).lookUp(phrases.flatMap(wordsOf));
  const said = (phrase: string): [string, string[]] => [
    phrase,
    inSequence(wordsOf(phrase).map((word) => found.get(word) ?? [])).map((parts) => parts.join(" ")),
  ];
  const isLong = ([, [phones = ""]]: [string, string[]]): boolean => phones.split(" ").length >= LEAST_COURTESY_PHONES;
  const all = (entries: [string, string[]][], place: Filler["place"], rejection?: RejectionReason): Filler[] =>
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

/** A self-loop for each filler, on the grammar's start or end state. */
export function arcsOf(fillers: Filler[], grammar: WeightedGrammar): WeightedArc[] {
  return fillers.map(({ word, place }) => ({
    from: grammar[place],
    to: grammar[place],
    word,
    probability: FILLER_PROBABILITY,
  }));
}

/** The filler's phrase, without the marks that its label adds. */
export function phraseOf({ word, place }: Filler): string {
  return word.slice(1, -place.length - 1);
}
