import { baseLanguage, localeOf, numberDataFor } from "./language-codes.js";
import { readLanguageData } from "./language-files.js";
import { type NumberLibrary, numberLibraryFor } from "./number-library.js";
import { type WordData, wordData } from "./word-data.js";
import { heardLetterwise, heardWords, isUnspaced } from "./words.js";

export { baseLanguage };

/** The language-specific words and rules that sentences, matching and pronunciation use. */
export interface Language {
  /** False if Earshot has no words.yml for it, and so knows neither its courtesy nor its negations. */
  isComplete: boolean;
  /** False if numbers stay digits, because their words are not known. */
  hasNumberWords: boolean;
  /** The folder of its bundled speech model, if it has one. */
  model?: string;
  /** Whisper seldom misspells it, so a word that it writes differently is another word. */
  isWellSpelled: boolean;
  /** The ISO 15924 code of its script, such as "Latn". */
  script: string;
  /** Rewrites that give a text in small letters the capitals that it always has. */
  capitals: [pattern: RegExp, capital: string][];
  /** What is typed for a letter that the keyboard lacks, such as "ue" for "ü". */
  digraphs: Record<string, string>;
  /** Finds the marks between the thousands of a number in digits. */
  thousandsMark: RegExp;
  minus: string;
  point: string;
  /** The word that may come before the tens of a large number. */
  numberJoiner?: string;
  /** The ways to say a whole number, the usual one first. */
  numberReadings(value: number): string[][];
  /** The suffixes that mark an ordinal in digits, such as "nd" in "2nd". */
  ordinalEndings: string[];
  ordinal(value: number, ending: string): string[];
  /** Another word for zero in a string of digits. */
  oh?: string;
  /** Another way to say ".5". */
  half?: string;
  symbols: Record<string, string>;
  /** Other spellings of a word, such as "ok" for "okay". */
  spellings: Record<string, string[]>;
  /** Rewrites that make words which sound alike look alike. They apply in order, to letters without accents. */
  soundRules: [pattern: RegExp, sound: string][];
  /** The spelling of each phone in the output of `soundRules`, where that is not the phone's first letter. */
  phoneSounds: Record<string, string>;
  /** The word that an ending such as "'s" can stand for. */
  contractions: Record<string, string>;
  /** Polite words and fillers that may surround a command without changing it. The last two may occur inside it. */
  courtesy: Record<"before" | "after" | "within" | "hesitations", string[]>;
  /** Words that negate the command after them, with their pronunciations. */
  negations: [words: string, pronunciations: string[]][];
  /** Words that turn the command after them into a question. */
  questions: string[];
  /** Words that postpone the command before them. */
  delays: string[];
  /** Words that fuzzy matching never drops, because they undo a command or make a question of it. */
  pivots: RegExp;
  /** Words that narrow, widen, place or postpone a command. Fuzzy matching drops them only if they are stop words. */
  qualifiers: string[];
  /** Words that say nothing about which thing is meant, even where they are part of a name. */
  articles: string[];
  /** Stands for the words of a wildcard in an example. */
  something: string;
  /** The usual ways to agree and to refuse. */
  answers: Record<"Yes" | "No", string[]>;
  /** Words that stop a ringing timer without the wake word. */
  stops: string[];
  /** The phones of a word with "'s" after it, where the language has that. */
  possessive?(phones: string): string;
  /** Common accent variants of a word's pronunciation. */
  accents(phones: string, word: string): string[];
  /** Splits a written word into the words that it joins, such as "l'heure" into "l'" and "heure". */
  split(word: string): string[];
}

type Numbers = Pick<Language, "minus" | "point" | "numberReadings" | "ordinalEndings" | "ordinal">;

const DIGITS: Numbers = {
  minus: "-",
  point: ".",
  numberReadings: (value) => [[String(value)]],
  ordinalEndings: [],
  ordinal: () => [],
};

const loaded = new Map<string, Language>();

/** The rules for a language code. A language without a folder has numbers at most. */
export function languageFor(code: string): Language {
  const language = loaded.get(code) ?? loadLanguage(code);
  loaded.set(code, language);
  return language;
}

function loadLanguage(code: string): Language {
  const own = readLanguageData(code, "words.yml", wordData);
  const data = own ?? { ...wordData.parse({}), symbols: unitsOf(code) };
  const {
    numbers: ownNumbers,
    phones,
    sounds,
    split: splits,
    negations,
    pivots,
    "well-spelled": isWellSpelled,
    ...words
  } = data;
  const numbers = own ? ownNumbers : (numberDataFor(code) ?? ownNumbers);
  // A Sphinx model needs a name such as "東京" whole, to find its phones.
  const split = (word: string): string[] =>
    !words.model && isUnspaced(word)
      ? heardLetterwise(word)
      : splits.reduce((text, rule) => text.replace(...rule), word).split(" ");
  const library = numberLibraryFor(code);
  return {
    ...words,
    ...(library ? numbersOf(library, numbers, (text) => heardWords(text).flatMap(split)) : DIGITS),
    isComplete: own !== undefined,
    isWellSpelled,
    script: scriptOf(code),
    thousandsMark: partOf(code, "group") === "." ? /(?<=\d)\.(?=\d{3}\b)/g : /(?<=\d),(?=\d{3}\b)/g,
    hasNumberWords: library !== undefined,
    numberJoiner: numbers.joiner,
    oh: numbers.oh,
    half: numbers.half,
    soundRules: sounds,
    phoneSounds: phones.sounds,
    negations: Object.entries(negations),
    pivots: new RegExp(`^(${pivots.join("|")})$`, "u"),
    possessive: phones.possessive.length > 0 ? (own) => variantsOf(own, phones.possessive)[0] : undefined,
    accents: (own, word) => [
      ...variantsOf(own, phones.accents),
      ...(Object.hasOwn(phones.words, word) ? phones.words[word] : []),
    ],
    split,
  };
}

function scriptOf(code: string): string {
  return localeOf(code)?.script ?? "Latn";
}

/** A part of a large number as the language writes it, by the data that comes with Node.js. */
function partOf(code: string, type: "group" | "unit", options?: Intl.NumberFormatOptions): string | undefined {
  const [locale] = Intl.NumberFormat.supportedLocalesOf(
    localeOf(`${baseLanguage(code)}-${scriptOf(code)}`)?.baseName ?? [],
  );
  const parts = locale ? new Intl.NumberFormat(locale, options).formatToParts(10_025) : [];
  return parts.find((part) => part.type === type)?.value;
}

/** The words for the signs that Whisper writes after numbers, for a language that does not list its own. */
function unitsOf(code: string): Language["symbols"] {
  const units = Object.entries({ "%": "percent", "°": "degree" }).map(([sign, unit]) => [
    sign,
    partOf(code, "unit", { style: "unit", unit, unitDisplay: "long" }) ?? "",
  ]);
  return Object.fromEntries(units.filter(([, word]) => /\p{L}/u.test(word)));
}

/** What each rule that applies makes of a text. */
function variantsOf(text: string, rules: [RegExp, string][]): string[] {
  return rules.map((rule) => text.replace(...rule)).filter((variant) => variant !== text);
}

function numbersOf(library: NumberLibrary, data: WordData["numbers"], wordsOf: (text: string) => string[]): Numbers {
  const cardinal = (value: number, style = data.styles[0]): string =>
    data.corrections.reduce((text, rule) => text.replace(...rule), library.cardinal(value, style));
  const [one, five] = [1, 5].map((value) => cardinal(value));
  return {
    minus: wordsOf(cardinal(-1).replace(one, "")).join(" "),
    point: wordsOf(cardinal(5.5).slice(five.length, -five.length)).join(" "),
    numberReadings(value) {
      const full = data.styles.map((style) => cardinal(value, style));
      return [...new Set([...full, ...full.flatMap((reading) => variantsOf(reading, data.variants))])].map(wordsOf);
    },
    ordinalEndings: data["ordinal-endings"],
    ordinal: (value, ending) => wordsOf(data.ordinals[`${value}${ending}`] ?? library.ordinal(value)),
  };
}
