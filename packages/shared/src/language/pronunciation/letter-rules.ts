import { z } from "zod";
import { readLanguageData } from "../language-files.js";
import { patternSource } from "../pattern-source.js";
import { withoutAccents } from "../words.js";
import type { Pronunciation } from "./dictionary.js";

export const LETTERS_FILE = "letters.yml";
const WAYS = 3;

const shape = z.strictObject({
  rules: z.array(
    z.tuple([patternSource, z.string()], z.string()).refine((rule) => rule.length <= 1 + WAYS, "is too long"),
  ),
});

/** Reads a language's words with the phones of the English model. The English letters.yml explains the rules. */
export class LetterRules {
  /** False if the language has no rules, so that those for any language in Latin letters are used. */
  readonly areOwn: boolean;
  private readonly rules: { letters: RegExp; ways: string[] }[];
  private readonly named: Set<string>;

  constructor(code: string) {
    const own = readLanguageData(code, LETTERS_FILE, shape);
    const rules = (own ?? readLanguageData("en", LETTERS_FILE, shape))?.rules ?? [];
    this.areOwn = own !== undefined;
    this.rules = rules.map(([source, ...ways]) => ({ letters: new RegExp(source, "uy"), ways }));
    this.named = new Set(rules.flatMap(([source]) => [...source]));
  }

  get phones(): string[] {
    return [...new Set(this.rules.flatMap(({ ways }) => ways.flatMap((way) => way.match(/\S+/g) ?? [])))];
  }

  /** The word in each of the ways, which may be alike. There are none if it has a letter that no rule reads. */
  read(word: string): Pronunciation[] {
    const letters = [...word.replaceAll("'", "")];
    const plain = letters.map((letter) => (this.named.has(letter) ? letter : withoutAccents(letter))).join("");
    const parts: string[][] = [];
    for (let at = 0; at < plain.length; ) {
      const rule = this.rules.find(({ letters }) => {
        letters.lastIndex = at;
        return letters.test(plain) && letters.lastIndex > at;
      });
      if (!rule) return [];
      parts.push(rule.ways);
      at = rule.letters.lastIndex;
    }
    const inWay = (way: number): string[] => parts.flatMap((ways) => (ways[way] ?? ways[0]).match(/\S+/g) ?? []);
    return Array.from({ length: WAYS }, (_, way) => inWay(way).join(" "));
  }
}
