import { toCardinal as englishCardinal } from "n2words/en-US";
import { EarshotError } from "./faults.js";
import { heardWords } from "./words.js";

export interface Language {
  /** Also the name of its bundled speech model. */
  code: string;
  minus: string;
  /** The word that may come before the tens of a large number. */
  numberJoiner?: string;
  /** What turns a command that follows it into its opposite, with its phones. */
  negations: [words: string, pronunciations: string[]][];
  /** How else a common accent says a word that has these phones. */
  accents(phones: string): string[];
  /** The ways to say a whole number, the usual one first. */
  numberReadings(value: number): string[][];
}

const english: Language = {
  code: "en-us",
  minus: "minus",
  numberJoiner: "and",
  negations: [
    ["don't", ["D OW N T", "D OW N"]],
    ["do not", ["D UW N AA T"]],
    ["never", ["N EH V ER"]],
  ],
  // Many Americans say "off" with the vowel of "lot".
  accents: (phones) => [phones.replace(/\bAO\b(?! R)/g, "AA")],
  numberReadings(value) {
    const full = [false, true].map((and) => englishCardinal(value, { and }));
    const casual = full.map((reading) => reading.replace(/^one (?=hundred|thousand|million)/, "a "));
    return [...new Set([...full, ...casual])].map(heardWords);
  },
};

export function languageFor(code: string): Language {
  if (/^en\b/i.test(code.replace("_", "-"))) return english;
  throw new EarshotError(`There is no speech model for the language "${code}". Set language.code to en-us.`);
}
