import { z } from "zod";
import { atMinute } from "../../sentences/times/local-time.js";

/** A time of day such as "07:05", on some days of each week. */
export const routineShape = z.object({
  repeat: z.enum(["daily", "weekdays", "weekends"]),
  time: z.iso.time({ precision: -1 }),
});
export type Routine = z.output<typeof routineShape>;

/** Sunday is 0. */
const DAYS: Record<Routine["repeat"], number[]> = {
  daily: [0, 1, 2, 3, 4, 5, 6],
  weekdays: [1, 2, 3, 4, 5],
  weekends: [0, 6],
};

export function minuteIn({ time }: Routine): number {
  const [hour, minute] = time.split(":").map(Number);
  return 60 * hour + minute;
}

/** When it last came due, which may be just now. */
export function lastTurn(routine: Routine, now: number): number {
  return turn(routine, now, -1);
}

export function nextTurn(routine: Routine, now: number): number {
  return turn(routine, now, 1);
}

/** A day has one turn at most, even if its clock shows the time twice. */
function turn(routine: Routine, now: number, direction: 1 | -1): number {
  const today = new Date(now);
  for (let days = 0; ; days += direction) {
    const moment = atMinute(today, days, minuteIn(routine)).getTime();
    const weekday = atMinute(today, days, 720).getDay();
    if (DAYS[routine.repeat].includes(weekday) && (direction > 0 ? moment > now : moment <= now)) return moment;
  }
}
