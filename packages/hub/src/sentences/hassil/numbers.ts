import { InputError, type Place } from "#shared/base/errors";
import { withValue } from "../builders.js";
import { choice, type Expression } from "../syntax.js";
import type { HassilRange } from "./document.js";
import { Inexpressible } from "./words.js";

const LARGEST = 1e9;

export interface NumberOptions {
  place: Place;
  /** How many numbers may be listed one by one. */
  limit: number;
  /** Such as "th", to make ordinals of them. */
  ordinalEnding?: string;
}

/** The numbers of a hassil range. Fractions are added to each whole number, the last one too. */
export function numbersOf(range: HassilRange, { place, limit, ordinalEnding = "" }: NumberOptions): Expression {
  const { from, to, step = 1, multiplier = 1, fractions } = range;
  if (from === undefined || to === undefined) throw new InputError('a range needs "from" and "to"');
  if (from > to || step < 1) throw new InputError(`the range from ${from} to ${to} in steps of ${step} is empty`);
  if (from < -LARGEST || to > LARGEST) throw new Inexpressible("its range goes beyond a billion", "Narrow the range");
  if (multiplier === 1 && !fractions && !ordinalEnding && (step === 1 || from >= 0))
    return { kind: "range", least: from, most: to, step, place };
  const tenths = fractions === "halves" ? [0, 5] : fractions ? [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] : [0];
  const count = Math.floor((to - from) / step) + 1;
  if (count * tenths.length > limit)
    throw new Inexpressible("its range has too many values", "Narrow the range, or raise limits.slot-values");
  const numbers = Array.from({ length: count }, (_, index) => from + index * step).flatMap((whole) =>
    tenths.map((tenth) => (whole * 10 + tenth) / 10),
  );
  const said = (number: number): Expression => {
    if (Number.isInteger(number) && !ordinalEnding)
      return { kind: "range", least: number, most: number, step: 1, place };
    const written = `${number}${ordinalEnding}`;
    const item: Expression = { kind: "word", heard: [written], written, amount: number, place };
    return { kind: "marked", item, mark: { isNumber: true } };
  };
  return choice(numbers.map((number) => withValue(said(number), Number((number * multiplier).toPrecision(12)))));
}
