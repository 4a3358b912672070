/** Punctuation that is not spoken at the edge of a word. */
const EDGE_PUNCTUATION = /^["'«»¿¡.,!?;:…()]+|["'«».,!?;:…()]+$/g;

export function trimPunctuation(word: string): string {
  return word.replace(EDGE_PUNCTUATION, "");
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
