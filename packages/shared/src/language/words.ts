/** The stops, commas and quotation marks of other scripts than Latin. No space need follow them. */
export const OTHER_PUNCTUATION = "。、，．！？；：（）「」『』《》〈〉【】・〜،؛؟۔।॥։՝።፣။၊។་།";

/** Punctuation that is not spoken at the edge of a word. */
const EDGE_PUNCTUATION = new RegExp(
  `^["'«»¿¡.,!?;:…()${OTHER_PUNCTUATION}]+|["'«».,!?;:…()${OTHER_PUNCTUATION}]+$`,
  "g",
);
const WORD_BREAK = new RegExp(String.raw`[\s\-–—_/“”„\u200b${OTHER_PUNCTUATION}]+|,(?!\d)`);

/** A letter of a script that has no spaces, with its marks. */
export const UNSPACED_LETTER = String.raw`(?=[\p{L}\p{Nl}])[\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]\p{M}*`;
const UNSPACED = new RegExp(`(${UNSPACED_LETTER})`, "u");
const [BEGINS_UNSPACED, ENDS_UNSPACED] = [`^${UNSPACED_LETTER}`, `${UNSPACED_LETTER}$`].map(
  (source) => new RegExp(source, "u"),
);

/** Letters that are written for one another, and that Unicode does not take apart. */
const PLAIN_LETTERS: Record<string, string> = {
  ß: "ss",
  ł: "l",
  ø: "o",
  đ: "d",
  ı: "i",
  ς: "σ",
  ё: "е",
  ي: "ی",
  ى: "ی",
  ك: "ک",
};
const HAS_PLAIN_LETTER = new RegExp(`[${Object.keys(PLAIN_LETTERS).join("")}]`, "g");
/** The vowel points of Hebrew and Arabic, which are seldom written, and signs that only shape the letters. */
const OPTIONAL_MARKS = /[\u0591-\u05c7]|[\u064b-\u065f]|\u0670|\u0640|\p{Cf}/gu;

/** An elided French or Italian word, such as "l'", "qu'" or "dell'". */
const ELIDED = /^([cdjlmnst]|(jus|lors|puis|quoi)?qu|(a|da|de|ne|su|que)ll|un|quest|quant|mezz|co[ms]|dov)'$/i;

export function trimPunctuation(word: string): string {
  return ELIDED.test(word) ? word : word.replace(EDGE_PUNCTUATION, "");
}

export function isUnspaced(text: string): boolean {
  return UNSPACED.test(text);
}

/** Cuts a text before and after each letter of a script that has no spaces. */
export function splitUnspaced(text: string): string[] {
  return text.split(UNSPACED).filter(Boolean);
}

/** A text with the digits of any script as 0 to 9, and with letters of their usual width. */
export function withPlainDigits(text: string): string {
  const amountOf = (code: number): number =>
    /\p{Nd}/u.test(String.fromCodePoint(code - 1)) ? amountOf(code - 1) + 1 : 0;
  return text
    .replace(/(?![0-9])\p{Nd}/gu, (digit) => String(amountOf(digit.codePointAt(0) ?? 0) % 10))
    .replace(/[％Ａ-Ｚａ-ｚ\uff66-\uff9f]+/g, (letters) => letters.normalize("NFKC"));
}

/** `toLowerCase` would leave the dot of a Turkish "İ" as a mark of its own. */
export function lowerCase(text: string): string {
  return text.replaceAll("İ", "i").toLowerCase();
}

/** The words of a text as they are matched and looked up: in lower case, without punctuation, split at dashes. */
export function heardWords(text: string): string[] {
  return lowerCase(withPlainDigits(text).normalize("NFC"))
    .replace(/[‘’]/g, "'")
    .replace(/(?<=^|\s)-(?=\d)/g, "−")
    .split(WORD_BREAK)
    .map((word) => trimPunctuation(word).replace("−", "-"))
    .filter((word) => /[\p{L}\p{N}&+%@]/u.test(word));
}

/** As `heardWords`, with each letter of a script that has no spaces as a word. People do not agree on where those end. */
export function heardLetterwise(text: string): string[] {
  return splitUnspaced(text).flatMap(heardWords);
}

/** The written words of a text, with their case and punctuation. */
export function splitAtSpaces(text: string): string[] {
  return withPlainDigits(text).normalize("NFC").split(/\s+/).filter(Boolean);
}

/** A text without the differences between letters that writers do not keep to. */
export function withPlainLetters(text: string): string {
  return text.replace(OPTIONAL_MARKS, "").replace(HAS_PLAIN_LETTER, (letter) => PLAIN_LETTERS[letter]);
}

/** A text as it is typed without accents. In other scripts than Latin and Greek, a mark makes another letter. */
export function withoutAccents(text: string): string {
  const bare = text.normalize("NFD").replace(/(?<=[\p{Script=Latin}\p{Script=Greek}])\p{M}+/gu, "");
  return withPlainLetters(bare.replace(OPTIONAL_MARKS, "").normalize("NFC"));
}

/** Joins words with spaces, except after an elided word and within a script that has none. */
export function joinWords(words: readonly string[]): string {
  return words
    .map((word, index) => (index === words.length - 1 || touches(word, words[index + 1]) ? word : `${word} `))
    .join("");
}

function touches(word: string, next: string): boolean {
  if (ELIDED.test(word)) return true;
  if (BEGINS_UNSPACED.test(next)) return ENDS_UNSPACED.test(word) || /\d$/.test(word);
  return /^\d/.test(next) && ENDS_UNSPACED.test(word);
}

/** The character offsets, in the joined text, of the words from `first` up to but not including `last`. */
export function spanOfWords(words: readonly string[], first: number, last: number): [start: number, end: number] {
  const length = (part: readonly string[]): number => [...joinWords(part)].length;
  const opening = last > first ? words[first] : "";
  const start = length([...words.slice(0, first), opening]) - length([opening]);
  // With no words, voice2json gives an end that is one before the start.
  return [start, start + (last > first ? length(words.slice(first, last)) : -1)];
}
