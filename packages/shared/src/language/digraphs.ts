// Letters that are typed as two where the keyboard lacks them, such as "ue" for "ü".

import type { Language } from "./language.js";

/** "küche" for "kueche". It cannot tell where the two letters are meant as they are, as in "aktuell". */
export function withoutDigraphs(word: string, { digraphs }: Language): string {
  return Object.entries(digraphs).reduce((text, [letter, pair]) => text.replaceAll(pair, letter), word);
}

/** The word with all of its digraphs as single letters, and the other way round, where that changes it. */
export function digraphSpellings(word: string, language: Language): string[] {
  const typed = Object.entries(language.digraphs).reduce((text, rule) => text.replaceAll(...rule), word);
  return [withoutDigraphs(word, language), typed].filter((spelling) => spelling !== word);
}
