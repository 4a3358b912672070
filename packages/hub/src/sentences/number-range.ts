import type { Place } from "#shared/base/errors";
import type { Language } from "#shared/language/language";
import { readingInGroups } from "#shared/language/number-words";
import { choice, type Expression, optional, sequence, type Word } from "./syntax.js";

interface Range {
  least: number;
  most: number;
  step: number;
  place: Place;
}

/** Where a number is not its thousands and then the rest, as in Chinese or Korean, those below this are listed. */
const MOST_LISTED = 10_000;

function isSaidInGroups(language: Language): boolean {
  const plain = (words: string[]): string => words.filter((word) => word !== language.numberJoiner).join(" ");
  return [1001, 1015, 1100, 1234, 2005, 2500, 9999].every(
    (value) => plain(language.numberReadings(value)[0]) === plain(readingInGroups(value, language)),
  );
}

/** The ways to say the numbers of a range. Without a step they are built from groups of three digits, not listed. */
export function expandRange({ least, most, step, place }: Range, language: Language): Expression {
  const word = (heard: string[], amount = 0): Word => ({ kind: "word", heard, written: "", amount, place });
  const spell = (value: number, sign = 1): Expression[] =>
    language.numberReadings(value).map((reading) => word(reading, sign * value));

  function list(first: number, last: number, stride: number, sign: number): Expression[] {
    const count = Math.floor((last - first) / stride) + 1;
    return Array.from({ length: count }, (_, index) => spell(first + index * stride, sign)).flat();
  }

  /** What can follow a thousand, a million or a billion. */
  function remainder(first: number, last: number, sign: number): Expression {
    const options = last > 0 ? [span(Math.max(first, 1), last, sign)] : [];
    if (language.numberJoiner && last > 0 && first < 100) {
      options.push(sequence([word([language.numberJoiner]), span(Math.max(first, 1), Math.min(last, 99), sign)]));
    }
    return first === 0 ? optional(choice(options)) : choice(options);
  }

  function span(first: number, last: number, sign: number): Expression {
    if (last < 1000 || first === last) return choice(list(first, last, 1, sign));
    if (first < MOST_LISTED && !isSaidInGroups(language)) {
      const listed = list(first, Math.min(last, MOST_LISTED - 1), 1, sign);
      return choice(last < MOST_LISTED ? listed : [...listed, span(MOST_LISTED, last, sign)]);
    }
    const scale = 1000 ** Math.floor((String(last).length - 1) / 3);
    const options = first < scale ? [span(first, scale - 1, sign)] : [];
    const wholeHeads: Expression[] = [];
    for (let head = Math.max(scale, first - (first % scale)); head <= last; head += scale) {
      const [from, to] = [Math.max(first - head, 0), Math.min(last - head, scale - 1)];
      if (from === 0 && to === scale - 1) wholeHeads.push(...spell(head, sign));
      else options.push(sequence([choice(spell(head, sign)), remainder(from, to, sign)]));
    }
    if (wholeHeads.length > 0) options.push(sequence([choice(wholeHeads), remainder(0, scale - 1, sign)]));
    return choice(options);
  }

  const options = step > 1 ? list(least, most, step, 1) : [];
  if (step === 1 && most >= 0) options.push(span(Math.max(least, 0), most, 1));
  if (step === 1 && least < 0)
    options.push(sequence([word(language.minus.split(" ")), span(Math.max(-most, 1), -least, -1)]));
  const zeros = [language.numberReadings(0)[0], ...(language.oh ? [[language.oh]] : [])];
  for (let digit = least; digit >= 0 && digit <= Math.min(most, 9) && most >= 10; digit += step) {
    for (const zero of zeros) {
      const heard = [...zero, ...(digit === 0 ? zero : language.numberReadings(digit)[0])];
      options.push({ ...word(heard, digit), needsNumberBefore: true });
    }
  }
  return { kind: "marked", item: choice(options), mark: { isNumber: true } };
}
