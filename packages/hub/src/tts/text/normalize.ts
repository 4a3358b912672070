import { baseLanguage, languageFor } from "#shared/language/language";
import { withMonthNames } from "./dates.js";
import { anyOf, NumberWriter } from "./numbers.js";
import { type SpeechData, speechDataFor } from "./speech-data.js";

const TIME = /(?<![\d:])([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d))?(?!:?\d)( [AP]M\b)?/g;
const CAPITALS = /(?<![\p{L}\d'])[A-Z]{1,5}(?!\p{L})/gu;
/** The user's own engine may take SSML, whose tags and entities must stay as they are. */
const MARKUP = /(<\/?[a-z][^<>]*>|&#?\w+;)/;

const writers = new Map<string, NumberWriter | undefined>();

/** Puts the user's own spellings in the place of whole words, in any letter case. */
export function respell(text: string, spellings: Record<string, string>): string {
  const byWord = new Map(Object.entries(spellings).map(([word, spelling]) => [word.toLowerCase(), spelling]));
  const words = new RegExp(`(?<![\\p{L}\\d])(?:${anyOf(Object.keys(spellings))})(?![\\p{L}\\d])`, "giu");
  return text.replace(words, (word) => byWord.get(word.toLowerCase()) ?? word);
}

/** A text as it is read aloud, with words for its numbers, units, times and signs. Other languages keep their digits. */
export function normalize(text: string, code: string): string {
  const pieces = text.split(MARKUP).map((piece, index) => (index % 2 === 1 ? piece : inWords(tidy(piece), code)));
  return pieces.join("").trim();
}

function tidy(text: string): string {
  return text
    .normalize("NFC")
    .replace(/[‘’]/g, "'")
    .replaceAll("−", "-")
    .replaceAll("℃", "°C")
    .replaceAll("℉", "°F")
    .replaceAll("\u03bcg", "µg")
    .replace(/(?<=[\p{L}\d])[ \t]*\r?\n\s*(?=\S)/gu, ", ")
    .replace(/(?<=[\p{Ll}\d]{2})\.(?=[\p{Ll}\d]+_)/gu, " ")
    .replace(/[\s_]+/g, " ");
}

function inWords(text: string, code: string): string {
  const data = speechDataFor(code);
  if (!data) return text;
  const language = baseLanguage(code);
  if (!writers.has(language)) writers.set(language, NumberWriter.for(language, data));
  const numbers = writers.get(language);
  if (!numbers) return text;
  const rewrite = (written: string, rules: SpeechData["before"]): string =>
    rules.reduce(
      (sofar, rule) => sofar.replace(...rule).replace(/\{ordinal (\d+)\}/g, (_, digits) => numbers.ordinal(digits)),
      written,
    );
  const timed = rewrite(withMonthNames(text, localeOf(code)), data.before).replace(
    TIME,
    (_, hour, minute, second = "00", half = "") =>
      `${rewrite(onOwnClock(Number(hour), minute, half, language), data.times)}${second === "00" ? "" : `, ${Number(second)} s`}`,
  );
  const { symbols } = languageFor(language);
  const words = numbers
    .write(timed.replace(/(?<!\p{L})[A-Z]{2,4}(?=\d)/gu, (letters) => `${[...letters].join(" ")} `))
    .replace(CAPITALS, (word, at: number, all: string) => spellOut(word, all.slice(at + word.length), data))
    .replace(new RegExp(anyOf(Object.keys(symbols)), "gu"), (sign) => ` ${symbols[sign]} `)
    .replace(/ +/g, " ")
    .replace(/ (?=[,.;:!?)]+(?:\s|$)|-\p{L})|(?<=\() /gu, "");
  return rewrite(words, data.after);
}

/** "7:05 PM" becomes "19:05" in a language that counts 24 hours. */
function onOwnClock(hour: number, minute: string, half: string, language: string): string {
  const keepsHalf = half === "" || new Intl.DateTimeFormat(language, { hour: "numeric" }).resolvedOptions().hour12;
  return keepsHalf ? `${hour}:${minute}${half}` : `${(hour % 12) + (half === " PM" ? 12 : 0)}:${minute}`;
}

/** Capitals are spelled if they cannot be a word. A lone one may be an article, unless another letter follows. */
function spellOut(word: string, rest: string, { spelled, letters }: SpeechData): string {
  const isSpelled =
    word.length === 1 ? /^ [A-Z](?![\p{L}'-])/u.test(rest) : !/[AEIOUY]/.test(word) || spelled.includes(word);
  return isSpelled ? [...word].map((letter) => letters[letter] ?? letter).join(" ") : word;
}

/** The region decides the order of a date, if the code has one that Intl takes. */
function localeOf(code: string): string {
  return /^[a-z]{2,3}[-_][a-z]{2}$/i.test(code) ? code.replace("_", "-") : baseLanguage(code);
}
