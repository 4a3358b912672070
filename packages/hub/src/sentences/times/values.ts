// Works out which time is meant by the parts that were said.
import type { SlotValue } from "#shared/protocol/intent";
import {
  atMinute,
  DAY_MINUTES,
  daysBetween,
  isoDate,
  isoDateTime,
  isoTime,
  minuteOf,
  modulo,
  withRepeat,
} from "./local-time.js";

const HALF_DAY = DAY_MINUTES / 2;
const UNIT_SECONDS = { weeks: 604_800, days: 86_400, hours: 3600, minutes: 60, seconds: 1 };
const UNITS = Object.keys(UNIT_SECONDS) as (keyof typeof UNIT_SECONDS)[];
const CLOCK_PARTS = ["hour", "minute", "before", "after"] as const;
const DAY_PARTS = ["ahead", "weekday", "next", "day", "month"] as const;
/** The tags of a times.ini. The English file explains them. */
export const PARTS: string[] = [...CLOCK_PARTS, "period", ...DAY_PARTS, ...UNITS];

/** A period spans twelve hours from `first`. `usual` is the hour that is meant if none is said. */
export const PERIODS: Record<string, { first: number; usual: number } | undefined> = {
  am: { first: 0, usual: 9 },
  morning: { first: 1, usual: 9 },
  midday: { first: 6, usual: 12 },
  pm: { first: 12, usual: 15 },
  evening: { first: 15, usual: 19 },
  night: { first: 18, usual: 21 },
};
const [FIRST_HOUR, USUAL_HOUR] = [7, 9];
/** Before this hour, whoever sets an alarm has not slept yet. */
const NIGHT_ENDS = 4;
/** The 29th of February can be this far away. */
const MOST_YEARS = 8;

type Parts = { [Name in (typeof CLOCK_PARTS | typeof DAY_PARTS | typeof UNITS)[number]]?: number } & {
  period?: string;
};

/** How the parts become a value. */
export interface TimeReading {
  /** "times" lists each time of day that may be meant. "utc" is a datetime as JSON writes it. */
  kind: "time" | "times" | "date" | "datetime" | "utc" | "duration";
  /** On a day that is named, an hour without am or pm is in the morning from 1 on, not from 7. */
  isForAlarm?: boolean;
  /** An hour without am or pm is read as on a day that is named, so it does not depend on when it is said. */
  isFixed?: boolean;
}

/** The token that one tag of a times.ini gives. */
export function partOf(name: string, tokens: SlotValue[]): SlotValue {
  return { [name]: name === "period" ? String(tokens.at(-1)) : Number(tokens.at(-1)) };
}

/** `tokens` are the parts, among the words that mean nothing by themselves. */
export function timeValue(tokens: SlotValue[], reading: TimeReading, now = new Date(Date.now())): SlotValue {
  const parts: Parts = Object.assign({}, ...tokens.filter((token) => typeof token === "object"));
  switch (reading.kind) {
    case "duration":
      return secondsOf(parts);
    case "date":
      return isoDate(atMinute(now, daysAhead(parts, now)[0], HALF_DAY));
    case "times":
      return minutesOfDay(parts, reading).map(isoTime);
    case "time": {
      const wait = (minute: number): number => modulo(minute - minuteOf(now) - 1, DAY_MINUTES);
      return isoTime(minutesOfDay(parts, reading).sort((a, b) => wait(a) - wait(b))[0]);
    }
    case "datetime":
      return isoDateTime(momentOf(parts, reading, now));
    case "utc":
      return momentOf(parts, reading, now).toISOString();
  }
}

function secondsOf(parts: Parts): number {
  return UNITS.reduce((sum, unit) => sum + (parts[unit] ?? 0) * UNIT_SECONDS[unit], 0);
}

/** The first moment to come that fits. If all have passed, as "today at noon" may have, the last of them. */
function momentOf(parts: Parts, reading: TimeReading, now: Date): Date {
  if (secondsOf(parts) > 0) return new Date(now.getTime() + 1000 * secondsOf(parts));
  const hasDay = DAY_PARTS.some((name) => parts[name] !== undefined);
  const days = hasDay ? daysAhead(parts, now) : [0, 1];
  // After midnight, "tonight" is still the night that began yesterday.
  if (!hasDay || parts.ahead === 0) days.push(-1);
  if (parts.ahead === 1 && reading.isForAlarm && now.getHours() < NIGHT_ENDS) days.push(0);
  const moments = days
    .flatMap((day) => minutesOfDay(parts, reading).flatMap((minute) => withRepeat(atMinute(now, day, minute))))
    .sort((a, b) => a.getTime() - b.getTime());
  return moments.find((moment) => moment > now) ?? moments[moments.length - 1];
}

/** The days that may be meant, counted from today, the nearest first. */
function daysAhead({ ahead = 0, weekday, next, day, month }: Parts, now: Date): number[] {
  if (day !== undefined && month !== undefined) {
    return Array.from({ length: MOST_YEARS + 1 }, (_, years) => new Date(now.getFullYear() + years, month - 1, day, 12))
      .filter((date) => date.getDate() === day)
      .map((date) => daysBetween(now, date))
      .filter((days) => days >= 0);
  }
  if (weekday === undefined) return [ahead];
  const days = modulo(weekday - now.getDay(), 7);
  return days === 0 && next ? [7] : [days, days + 7];
}

/** The minutes after midnight that may be meant. Those of the night after a day are more than a day's. */
function minutesOfDay(parts: Parts, { isForAlarm, isFixed }: TimeReading): number[] {
  const { hour, minute = 0, before = 0, after = 0, ahead, weekday, day } = parts;
  const period = PERIODS[parts.period ?? ""];
  if (CLOCK_PARTS.every((name) => parts[name] === undefined)) return [60 * (period?.usual ?? USUAL_HOUR)];
  const past = minute + after - before;
  if (hour === undefined) return Array.from({ length: 24 }, (_, each) => 60 * each + modulo(past, 60));
  const said = 60 * hour + past;
  if (hour === 0 || hour > 12) return [said];
  const isDayNamed = Boolean(ahead) || weekday !== undefined || day !== undefined;
  const first = period?.first ?? (isFixed || isDayNamed ? (isForAlarm ? 1 : FIRST_HOUR) : undefined);
  return (first === undefined ? [0, HALF_DAY] : [60 * first]).map((from) => from + modulo(said - from, HALF_DAY));
}
