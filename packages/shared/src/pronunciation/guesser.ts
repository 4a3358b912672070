import type { Entry, Pronunciation } from "./dictionary.js";
import { LetterAligner } from "./letter-alignment.js";
import { BOUNDARY, NgramModel } from "./ngram-model.js";

const BEAM = 16;
/** No word is this long, and the search would be slow. */
const MOST_LETTERS = 60;

export function withoutAccents(text: string): string {
  return text
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replaceAll("ß", "ss")
    .replaceAll("æ", "ae")
    .replaceAll("œ", "oe")
    .replaceAll("ø", "o");
}

/** Guesses pronunciations from an n-gram model of letters with their phones, which it learns from any dictionary. */
export class Guesser {
  private readonly model: NgramModel;
  private readonly phonesOfToken: string[][] = [[]];
  private readonly tokensOfLetter = new Map<string, number[]>();

  constructor(entries: readonly Entry[]) {
    const aligner = new LetterAligner(entries);
    const tokenOfUnit = new Map<number, number>();
    const text = [BOUNDARY];
    for (const entry of entries) {
      const units = aligner.align(entry);
      // Words are read from their end, where the suffixes that decide the stress are.
      for (const unit of units?.reverse() ?? []) {
        if (!tokenOfUnit.has(unit)) {
          const { letter, phones } = aligner.describe(unit);
          tokenOfUnit.set(unit, this.phonesOfToken.length);
          this.tokensOfLetter.set(letter, [
            ...(this.tokensOfLetter.get(letter) ?? []),
            this.phonesOfToken.push(phones) - 1,
          ]);
        }
        text.push(tokenOfUnit.get(unit) ?? BOUNDARY);
      }
      if (units) text.push(BOUNDARY);
    }
    this.model = new NgramModel(Uint16Array.from(text));
  }

  /** The likeliest first. None if the word has a letter that the dictionary lacks. */
  guess(word: string, count: number): Pronunciation[] {
    const letters = [...word].flatMap((letter) =>
      this.tokensOfLetter.has(letter) ? letter : [...withoutAccents(letter)],
    );
    if (letters.length > MOST_LETTERS) return [];
    let paths = [{ tokens: [BOUNDARY], odds: 1 }];
    for (const options of [...letters.reverse().map((letter) => this.tokensOfLetter.get(letter) ?? []), [BOUNDARY]]) {
      const steps = paths.flatMap(({ tokens, odds }) => {
        const oddsOf = this.model.after(tokens);
        return options.map((token) => ({ tokens, token, odds: odds * oddsOf(token) }));
      });
      const best = steps.sort((a, b) => b.odds - a.odds).slice(0, Math.max(BEAM, 3 * count));
      paths = best.map(({ tokens, token, odds }) => ({ tokens: [...tokens, token], odds }));
    }
    const guesses = paths.map(({ tokens }) =>
      tokens
        .reverse()
        .flatMap((token) => this.phonesOfToken[token])
        .join(" "),
    );
    return [...new Set(guesses)].filter(Boolean).slice(0, count);
  }
}
