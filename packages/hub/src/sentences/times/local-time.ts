// Days and times in the time zone of this process.

export const DAY_MINUTES = 1440;

export function modulo(value: number, modulus: number): number {
  return ((value % modulus) + modulus) % modulus;
}

/**
 * When the clock shows a minute of the day that is `days` after that of `from`. A time that summer time skips comes as
 * much later as the clock was put forward, and one that exists twice is the first of the two.
 */
export function atMinute(from: Date, days: number, minute: number): Date {
  return new Date(from.getFullYear(), from.getMonth(), from.getDate() + days, 0, minute);
}

/** The moment itself, and the later one at which the clock shows the same, if it is put back in between. */
export function withRepeat(moment: Date): Date[] {
  const putBack = atMinute(moment, 1, 720).getTimezoneOffset() - moment.getTimezoneOffset();
  const later = new Date(moment.getTime() + putBack * 60_000);
  return putBack > 0 && minuteOf(later) === minuteOf(moment) ? [moment, later] : [moment];
}

export function minuteOf(moment: Date): number {
  return moment.getHours() * 60 + moment.getMinutes();
}

/** How many midnights lie between two moments. */
export function daysBetween(from: Date, to: Date): number {
  const dayOf = (moment: Date): number => Date.UTC(moment.getFullYear(), moment.getMonth(), moment.getDate());
  return (dayOf(to) - dayOf(from)) / 86_400_000;
}

function twoDigits(value: number): string {
  return String(value).padStart(2, "0");
}

/** "07:05" for minute 425 of a day. */
export function isoTime(minute: number): string {
  return `${twoDigits(Math.floor(modulo(minute, DAY_MINUTES) / 60))}:${twoDigits(modulo(minute, 60))}`;
}

export function isoDate(moment: Date): string {
  return `${moment.getFullYear()}-${twoDigits(moment.getMonth() + 1)}-${twoDigits(moment.getDate())}`;
}

/** As in "2027-05-03T07:05:00+02:00". */
export function isoDateTime(moment: Date): string {
  const offset = -moment.getTimezoneOffset();
  const zone = (offset < 0 ? "-" : "+") + isoTime(Math.abs(offset));
  return `${isoDate(moment)}T${isoTime(minuteOf(moment))}:${twoDigits(moment.getSeconds())}${zone}`;
}
