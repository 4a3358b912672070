import { toCardinal as englishCardinal } from "n2words/en-US";
import { toCardinal as frenchCardinal } from "n2words/fr-FR";
import { heardWords } from "./words.js";

export interface Language {
  /** The folder of its bundled speech model, if it has one. */
  model?: string;
  minus: string;
  point: string;
  /** The word that may come before the tens of a large number. */
  numberJoiner?: string;
  /** The ways to say a whole number, the usual one first. */
  numberReadings(value: number): string[][];
  symbols: Record<string, string>;
  /** What turns a command that follows it into its opposite, with its phones. */
  negations: [words: string, pronunciations: string[]][];
  /** Words that fuzzy matching never drops, because they undo a command or make a question of it. */
  pivots: RegExp;
  /** Words that say nothing about which thing is meant, even where they are part of a name. */
  articles: string[];
  /** The usual ways to agree and to refuse. */
  answers: Record<"Yes" | "No", string[]>;
  /** The phones of a word with "'s" after it, where the language has that. */
  possessive?(phones: string): string;
  /** How else a word that has these phones is commonly said. */
  accents(phones: string, word: string): string[];
  /** The words that are written as one. */
  split(word: string): string[];
}

const english: Language = {
  model: "en-us",
  minus: "minus",
  point: "point",
  numberJoiner: "and",
  numberReadings(value) {
    const full = [false, true].map((and) => englishCardinal(value, { and }));
    const casual = full.map((reading) => reading.replace(/^one (?=hundred|thousand|million)/, "a "));
    return [...new Set([...full, ...casual])].map(heardWords);
  },
  symbols: { "&": "and", "+": "plus", "%": "percent", "@": "at", "°": "degrees" },
  negations: [
    ["don't", ["D OW N T", "D OW N"]],
    ["do not", ["D UW N AA T"]],
    ["never", ["N EH V ER"]],
  ],
  pivots:
    /n't$|^((do|does|did|is|wo|ca|should)nt|cannot|not?|never|nor|neither|none|nothing|nobody|without|except|unless|instead|avoid|stop|cancel|undo|is|are|was|were|did|why|who|when|whether|if|half|quarter)$/,
  articles: ["a", "an", "the", "of", "to", "for", "and", "my", "me"],
  answers: { Yes: ["yes", "yeah", "yes please", "sure", "okay"], No: ["no", "nope", "no thanks", "no thank you"] },
  possessive: (phones) =>
    `${phones} ${/\b([SZ]H?|[CJ]H)$/.test(phones) ? "IH Z" : /\b([PTKF]|TH)$/.test(phones) ? "S" : "Z"}`,
  // Many Americans say "off" with the vowel of "lot".
  accents: (phones) => [phones.replace(/\bAO\b(?! R)/g, "AA")],
  split: (word) => [word],
};

const french: Language = {
  model: "fr-fr",
  minus: "moins",
  point: "virgule",
  numberReadings(value) {
    const masculine = frenchCardinal(value).replace("vingts", "vingt");
    return [...new Set([masculine, masculine.replace(/\bun$/, "une")])].map(heardWords);
  },
  symbols: { "&": "et", "+": "plus", "%": "pour cent", "@": "arobase", "°": "degrés" },
  // "Pas" follows the verb, in the middle of the sentence.
  negations: [["ne pas", ["nn ee pp aa", "nn ee pp aa zz"]]],
  pivots:
    /^(ne|n'|pas|non|ni|jamais|rien|aucune?|sans|sauf|arrêter?|annuler?|est|sont|pourquoi|quand|si|demie?|quart)$/,
  articles: ["le", "la", "les", "l'", "un", "une", "de", "du", "des", "d'", "et", "à"],
  answers: { Yes: ["oui", "oui merci", "d'accord"], No: ["non", "non merci"] },
  // The "t" of "reste-t-il" is not the letter's name.
  accents: (_, word) => (word === "t" ? ["tt"] : []),
  split: (word) =>
    word
      .replaceAll("œ", "oe")
      .replace(/^vingts$/, "vingt")
      .split(/(?<=^(?:[cdjlmnst]|\p{L}*qu)')(?=.)/u),
};

/** For a user's own model of any other language. */
const other: Language = {
  minus: "-",
  point: ".",
  numberReadings: (value) => [[String(value)]],
  symbols: {},
  negations: [],
  pivots: /./,
  articles: [],
  answers: { Yes: [], No: [] },
  accents: () => [],
  split: (word) => [word],
};

export function languageFor(code: string): Language {
  return { en: english, fr: french }[code.toLowerCase().split(/[-_]/)[0]] ?? other;
}
