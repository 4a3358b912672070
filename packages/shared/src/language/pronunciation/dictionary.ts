import { readFileSync } from "node:fs";
import { causeOf, FileError } from "../../base/errors.js";

/** Phones with a space between them, as in a dictionary file. */
export type Pronunciation = string;

export type Entry = [word: string, pronunciation: Pronunciation];

/** A Sphinx dictionary file. It is kept as text, because a map of all its words would take far more memory. */
export class Dictionary {
  private readonly text: string;

  constructor(readonly file: string) {
    try {
      this.text = readFileSync(file, "utf8");
    } catch (error) {
      throw new FileError(`The dictionary ${file} cannot be read: ${causeOf(error)}.`);
    }
  }

  *entries(): Generator<Entry> {
    for (const [, word, phones] of this.text.matchAll(/^([^\s(#;]+)\S*[ \t]+(.*\S)/gm))
      yield [word.toLowerCase(), phones];
  }

  /** Finds the pronunciations of the words. Each call scans the whole file, so pass all words at once. */
  lookUp(words: Iterable<string>): Map<string, Pronunciation[]> {
    const found = new Map<string, Pronunciation[]>([...words].map((word) => [word, []]));
    for (const [word, phones] of found.size > 0 ? this.entries() : [])
      found.get(word)?.push(phones.replace(/\s+/g, " "));
    return found;
  }
}
