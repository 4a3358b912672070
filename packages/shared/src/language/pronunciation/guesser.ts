import type { Entry, Pronunciation } from "./dictionary.js";
import { LetterAligner } from "./letter-alignment.js";
import { BOUNDARY, NgramModel } from "./ngram-model.js";

const BEAM = 16;
/** Longer words get no guess, because the search would be slow. */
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

/**
 * A dictionary as one sequence of graphones: tokens that pair a letter with its phones. It is plain data, to be cached.
 */
export interface AlignedDictionary {
  /** Token n is at index n - 1, because token 0 is BOUNDARY. */
  tokens: { letter: string; phones: string[] }[];
  /** The sequence of token numbers, 16 bits each, in base64. */
  text: string;
}

/** Aligns the letters and phones of every entry. This is all the training that a `Guesser` needs, and takes seconds. */
export function alignDictionary(entries: readonly Entry[]): AlignedDictionary {
  const aligner = new LetterAligner(entries);
  const tokenOfUnit = new Map<number, number>();
  const tokens: AlignedDictionary["tokens"] = [];
  const text = [BOUNDARY];
  for (const entry of entries) {
    const units = aligner.align(entry);
    // Words are read from their end, where the suffixes that decide the stress are.
    for (const unit of units?.reverse() ?? []) {
      if (!tokenOfUnit.has(unit)) tokenOfUnit.set(unit, tokens.push(aligner.describe(unit)));
      text.push(tokenOfUnit.get(unit) ?? BOUNDARY);
    }
    if (units) text.push(BOUNDARY);
  }
  return { tokens, text: Buffer.from(Uint16Array.from(text).buffer).toString("base64") };
}

/**
 * A grapheme-to-phoneme (G2P) model: guesses pronunciations with a graphone n-gram model, learnt from any dictionary.
 */
export class Guesser {
  private readonly model: NgramModel;
  private readonly phonesOfToken: string[][] = [[]];
  private readonly tokensOfLetter = new Map<string, number[]>();

  constructor({ tokens, text }: AlignedDictionary) {
    for (const { letter, phones } of tokens)
      this.tokensOfLetter.set(letter, [
        ...(this.tokensOfLetter.get(letter) ?? []),
        this.phonesOfToken.push(phones) - 1,
      ]);
    this.model = new NgramModel(new Uint16Array(new Uint8Array(Buffer.from(text, "base64")).buffer));
  }

  /** Up to `count` pronunciations, likeliest first. Empty if the word has a letter that the dictionary lacks. */
  guess(word: string, count: number): Pronunciation[] {
    const letters = [...word].flatMap((letter) =>
      this.tokensOfLetter.has(letter) ? letter : [...withoutAccents(letter)],
    );
    if (letters.length > MOST_LETTERS) return [];
    let paths = [{ tokens: [BOUNDARY], probability: 1 }];
    for (const options of [...letters.reverse().map((letter) => this.tokensOfLetter.get(letter) ?? []), [BOUNDARY]]) {
      const steps = paths.flatMap(({ tokens, probability }) => {
        const probabilityOf = this.model.after(tokens);
        return options.map((token) => ({ tokens, token, probability: probability * probabilityOf(token) }));
      });
      const best = steps.sort((a, b) => b.probability - a.probability).slice(0, Math.max(BEAM, 3 * count));
      paths = best.map(({ tokens, token, probability }) => ({ tokens: [...tokens, token], probability }));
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
