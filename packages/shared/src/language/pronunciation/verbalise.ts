import type { Language } from "../language.js";
import { heardWords } from "../words.js";

/** Spells out a word with digits or symbols, such as "pm2.5", "2nd" or "50%". Other words are returned unchanged. */
export function verbalise(word: string, language: Language): string[] {
  if (/^[\p{L}\p{M}']+$/u.test(word)) return [word];
  const [, rank, ending] = /^([1-9]\d{0,11})(\p{L}+)$/u.exec(word) ?? [];
  if (language.ordinalEndings.includes(ending)) return language.ordinal(Number(rank), ending);
  const digits = (text: string): string[] => [...text].flatMap((digit) => language.numberReadings(Number(digit))[0]);
  const whole = (text: string): string[] =>
    /^(0|[1-9]\d{0,11})$/.test(text) ? language.numberReadings(Number(text))[0] : digits(text);
  const parts = word.replace(language.thousandsMark, "").matchAll(/(^-)?(\d+)(?:[.,](\d+))?|([\p{L}\p{M}']+)|(.)/gu);
  return [...parts].flatMap(([, minus, units, fraction, letters, symbol]) => {
    if (units === undefined) return letters ?? heardWords(language.symbols[symbol] ?? "").flatMap(language.split);
    return [
      ...(minus ? language.minus.split(" ") : []),
      ...whole(units),
      ...(fraction ? [...language.point.split(" "), ...digits(fraction)] : []),
    ];
  });
}
