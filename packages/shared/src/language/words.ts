/** Punctuation that is not spoken at the edge of a word. */
const EDGE_PUNCTUATION = /^["'«»¿¡.,!?;:…()]+|["'«».,!?;:…()]+$/g;

/** An elided French or Italian word, such as "l'", "qu'" or "dell'". */
const ELIDED = /^([cdjlmnst]|(jus|lors|puis|quoi)?qu|(a|da|de|ne|su|que)ll|un|quest|quant|mezz|co[ms]|dov)'$/i;

export function trimPunctuation(word: string): string {
  return ELIDED.test(word) ? word : word.replace(EDGE_PUNCTUATION, "");
}

/** The words of a text as they are matched and looked up: in lower case, without punctuation, split at dashes. */
export function heardWords(text: string): string[] {
  return text
    .normalize("NFC")
    .toLowerCase()
    .replace(/[‘’]/g, "'")
    .replace(/(?<=^|\s)-(?=\d)/g, "−")
    .split(/[\s\-–—_/“”]+|,(?!\d)/)
    .map((word) => trimPunctuation(word).replace("−", "-"))
    .filter((word) => /[\p{L}\p{N}&+%@]/u.test(word));
}

/** The written words of a text, with their case and punctuation. */
export function splitAtSpaces(text: string): string[] {
  return text.normalize("NFC").split(/\s+/).filter(Boolean);
}

/** A text as it is typed without accents. In other scripts than Latin and Greek, a mark makes another letter. */
export function withoutAccents(text: string): string {
  return text
    .normalize("NFD")
    .replace(/(?<=[\p{Script=Latin}\p{Script=Greek}])\p{M}+/gu, "")
    .replaceAll("ß", "ss")
    .normalize("NFC");
}

/** Joins words with spaces, except after an elided word. */
export function joinWords(words: readonly string[]): string {
  return words.map((word, index) => (ELIDED.test(word) || index === words.length - 1 ? word : `${word} `)).join("");
}

/** The character offsets, in the joined text, of the words from `first` up to but not including `last`. */
export function spanOfWords(words: readonly string[], first: number, last: number): [start: number, end: number] {
  const length = (part: readonly string[]): number => [...joinWords(part)].length;
  const start = length([...words.slice(0, first), ""]);
  // With no words, voice2json gives an end that is one before the start.
  return [start, start + (last > first ? length(words.slice(first, last)) : -1)];
}
