import { InputError } from "../../base/errors.js";
import type { Pronunciation } from "./dictionary.js";

const MOST_READINGS = 8;

/** The combinations of one option from each part, in order, up to MOST_READINGS of them. */
export function inSequence<T>(parts: T[][]): T[][] {
  return parts.reduce(
    (heads: T[][], options) => heads.flatMap((head) => options.map((next) => [...head, next])).slice(0, MOST_READINGS),
    [[]],
  );
}

export interface SoundSources {
  known(word: string): Pronunciation[];
  phones(written: string[]): Pronunciation;
  /** The phones of each letter. */
  phonesByLetter(word: string, pronunciation: Pronunciation): string[][] | undefined;
}

/** The known words that a line of sounds_like.txt refers to. */
export function wordsIn(description: string): string[] {
  return description
    .replace(/\/[^/]*\/|\(\d+\)|[<>]/g, "")
    .toLowerCase()
    .split(/\s+/)
    .filter(Boolean);
}

/** Reads what follows the word in sounds_like.txt: words, `word(2)`, `/P H O N E S/` and `wo>rd<` for part of one. */
export function soundsLike(description: string, sources: SoundSources): Pronunciation[] {
  const parts = description.match(/\/[^/]*\/|\S+/g) ?? [];
  if (parts.length === 0) throw new InputError("nothing follows the word");
  return inSequence(parts.map((part) => readPart(part, sources))).map((reading) => reading.filter(Boolean).join(" "));
}

function readPart(part: string, { known, phones, phonesByLetter }: SoundSources): Pronunciation[] {
  if (/^\/.*\/$/.test(part)) return [phones(part.slice(1, -1).split(/\s+/).filter(Boolean))];
  const [word = part] = wordsIn(part);
  const number = /\((\d+)\)$/.exec(part)?.[1];
  const all = number === undefined ? known(word) : known(word).filter((_, index) => index + 1 === Number(number));
  if (all.length === 0) throw new InputError(`"${part}" is not in the dictionary`);
  const [start, end] = [part.indexOf(">"), part.indexOf("<") - 1];
  if (start < 0 && end < 0) return all;
  const segments = all
    .map((pronunciation) => phonesByLetter(word, pronunciation)?.slice(start, end).flat().join(" ") ?? "")
    .filter(Boolean);
  if (start < 0 || end <= start || segments.length === 0)
    throw new InputError(`"${part}" marks no sounds between > and <`);
  return [...new Set(segments)];
}
