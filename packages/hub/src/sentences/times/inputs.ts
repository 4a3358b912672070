// The slots that a times.ini may use. They come from the language's numbers and from Intl.
import { baseLanguage, languageFor } from "#shared/language/language";
import { literal, withValue } from "../builders.js";
import { choice, type Expression, NOTHING, type SlotUse, sequence } from "../syntax.js";

/** Days that go with the same months. */
export interface Dates {
  days: number[];
  months: number[];
}

export interface InputContext {
  code: string;
  needsPreposition: boolean;
  dates: Dates;
}

function count(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** Between them, these have every date of a year, and no 31st of June. */
export const DATES: Dates[] = [
  { days: count(1, 29), months: count(1, 12) },
  { days: [30], months: [1, ...count(3, 12)] },
  { days: [31], months: [1, 3, 5, 7, 8, 10, 12] },
];

/** Undefined if there is no slot of that name. */
export function inputFor({ name, args, place }: SlotUse, context: InputContext): Expression | undefined {
  const { code, needsPreposition, dates } = context;
  const language = languageFor(code);
  const part = (tag: string, item: Expression): Expression => ({ kind: "marked", item, mark: { timePart: tag } });
  const range = (least: number, most: number): Expression => ({ kind: "range", least, most, step: 1, place });
  const typed = (heard: string[]): Expression => ({ kind: "word", heard, written: "", place, isTypedOnly: true });
  const named = (tag: string, values: number[], nameOf: (value: number) => string): Expression =>
    part(tag, choice(values.map((value) => withValue(literal(nameOf(value), place) ?? choice([]), value))));
  const format = (date: Date, options: Intl.DateTimeFormatOptions): string =>
    date.toLocaleString(baseLanguage(code), options);
  const [zero] = language.numberReadings(0);

  switch (name) {
    case "bare":
      return needsPreposition ? choice([]) : NOTHING;
    case "weekday":
      return named("weekday", count(0, 6), (day) => format(new Date(2023, 0, 1 + day), { weekday: "long" }));
    case "month":
      return named("month", dates.months, (month) => format(new Date(2023, month - 1), { month: "long" }));
    case "day":
      return part("day", range(dates.days[0], dates.days[dates.days.length - 1]));
    case "ordinal":
      return named("day", dates.days, (day) => language.ordinal(day, "").join(" ") + (args[0] ?? ""));
    case "padded-hour":
      return sequence([typed(zero), part("hour", range(0, 9)), part("period", withValue(NOTHING, "am"))]);
    case "minutes": {
      const oh = literal(language.oh ?? "", place);
      const padded = sequence([choice([range(0, 0), ...(oh ? [oh] : [])]), range(0, 9)]);
      // The minutes of "7.30" are read like a fraction, digit by digit.
      const tens = choice(count(0, 5).map((digit) => withValue(range(digit, digit), 10 * digit)));
      const fraction = sequence([typed(language.point.split(" ")), part("after", tens), part("minute", range(0, 9))]);
      return choice([part("minute", choice([padded, range(10, 59)])), fraction]);
    }
    default:
      return undefined;
  }
}
