import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { z } from "zod";
import { StoredFile, storageDirectory } from "#shared/base/stored-file";
import { topics } from "#shared/protocol/topics";
import { Countdown } from "./countdown.js";
import { lastTurn, nextTurn, type Routine, routineShape } from "./repeats.js";
import { POLL_MS, type Ring, type Ringer, STALE_MS, type TimerParts } from "./ringer.js";

const FORMAT_VERSION = 1;
const alarmShape = z.object({
  id: z.string(),
  kind: z.enum(["alarm", "reminder"]),
  text: z.string().nullable(),
  site_id: z.string(),
  room: z.string(),
  /** With a routine, this is the last turn that needs no more ringing. */
  due_at: z.iso.datetime(),
  routine: routineShape.optional(),
  /** It was set for a length of time, so it follows a `Countdown` and not the time of day. */
  seconds: z.number().positive().optional(),
  boot_id: z.string().optional(),
  /** It has come due and that is published, but it is not over yet. */
  is_finished: z.boolean().optional(),
});

type StoredAlarm = z.output<typeof alarmShape>;
export type AlarmRequest = Pick<StoredAlarm, "kind" | "text" | "site_id" | "room">;
export type When = { moment: number } | { seconds: number } | { routine: Routine };
/** A reminder is an alarm with a text. */
export interface Alarm extends StoredAlarm {
  countdown?: Countdown;
  ring?: Ring;
  /** After rings that nobody confirmed: how many, and when to try again by the monotonic clock. */
  retry?: { count: number; at: number };
}

const MINUTE_MS = 60_000;

/** The alarms and reminders of the house: stored, published, and rung in the room that set them. */
export class Alarms {
  private readonly all: Set<Alarm>;
  private readonly file: StoredFile<{ alarms: StoredAlarm[] }>;
  private clock?: NodeJS.Timeout;

  constructor(
    private readonly parts: TimerParts,
    private readonly ringer: Ringer,
    private readonly announcement: (alarm: Alarm, lateSeconds: number) => string,
  ) {
    const path = join(storageDirectory(parts.vocabulary.trained.profile), "alarms.json");
    this.file = new StoredFile(path, FORMAT_VERSION, z.object({ alarms: z.array(alarmShape) }), parts.log);
    this.all = new Set(this.file.read()?.alarms.map(resumed));
    this.poll();
  }

  /** The next to come due is first. A reminder is among them until it has been heard. */
  get pending(): Alarm[] {
    const routines = new Set([...this.all].filter(({ routine }) => routine).map(({ id }) => id));
    return [...this.all]
      .filter(({ id, kind, is_finished }) => !is_finished || (kind === "reminder" && !routines.has(id)))
      .sort((a, b) => dueAt(a) - dueAt(b));
  }

  start(request: AlarmRequest, when: When): Alarm {
    const alarm = { id: randomUUID(), ...request, ...scheduleOf(when) };
    this.all.add(alarm);
    this.ringer.settleNow();
    this.save();
    this.publish("started", alarm);
    this.poll();
    return alarm;
  }

  cancel(alarm: Alarm): void {
    for (const each of this.withId(alarm.id)) {
      this.remove(each);
      if (each.ring) this.ringer.stop(each.ring);
    }
    this.publish("cancelled", alarm);
  }

  close(): void {
    clearTimeout(this.clock);
    this.followClock();
  }

  private followClock(): void {
    const moved = [...this.all].filter(({ countdown }) => countdown?.followClock());
    if (moved.length > 0) this.save();
  }

  private poll(): void {
    clearTimeout(this.clock);
    this.followClock();
    for (const alarm of this.ringer.isSettled ? this.all : []) {
      if (alarm.routine) this.takeTurn(alarm, alarm.routine);
      else if (!alarm.ring && (alarm.is_finished || lateMs(alarm) >= 0)) this.finish(alarm);
    }
    if (this.all.size > 0) this.clock = setTimeout(() => this.poll(), POLL_MS);
  }

  /** A turn becomes an alarm of its own, with the same id. Of several that were missed, only the last is told. */
  private takeTurn(alarm: Alarm, routine: Routine): void {
    const [now, done] = [Date.now(), Date.parse(alarm.due_at)];
    const turn = lastTurn(routine, now);
    // A turn before the last one counts as the clock passes it: that clock was days ahead, and has been put right.
    if (turn === done || (turn < done && now - turn > MINUTE_MS)) return;
    alarm.due_at = new Date(turn).toISOString();
    for (const other of this.withId(alarm.id)) if (other !== alarm) this.all.delete(other);
    const single = { ...alarm, routine: undefined };
    this.all.add(single);
    this.announceDue(single, routine);
  }

  private announceDue(alarm: Alarm, routine?: Routine): void {
    alarm.is_finished = true;
    this.save();
    this.publish("finished", alarm, { ...routine, late_seconds: Math.floor(lateMs(alarm) / 1000) });
  }

  private finish(alarm: Alarm): void {
    if (!alarm.is_finished) this.announceDue(alarm);
    const isThere = this.ringer.canReach(alarm.site_id);
    // A room that comes back is tried at once.
    if (!isThere) alarm.retry = undefined;
    if (alarm.kind === "alarm" && lateMs(alarm) >= STALE_MS && (!isThere || alarm.retry)) {
      this.parts.log.warn(`${alarm.site_id} has not confirmed that it played this: ${this.wordsFor(alarm)}`);
      this.remove(alarm);
    } else if (isThere && performance.now() >= (alarm.retry?.at ?? 0)) void this.ring(alarm);
  }

  /** An alarm rings until it is stopped, also across a restart. A reminder is done once its words were played. */
  private async ring(alarm: Alarm): Promise<void> {
    const isAlarm = alarm.kind === "alarm";
    let isHeard = false;
    alarm.ring = {
      siteId: alarm.site_id,
      words: () => this.wordsFor(alarm),
      isStale: lateMs(alarm) >= STALE_MS,
      mostRings: isAlarm ? Number.POSITIVE_INFINITY : this.parts.settings["timers.rings"],
      countsEach: !isAlarm,
      onHeard: (wasStopped) => {
        isHeard ||= !wasStopped;
        if (isHeard && !isAlarm) this.remove(alarm);
      },
    };
    const wasStopped = await this.ringer.ring(alarm.ring);
    alarm.ring = undefined;
    if (this.ringer.isClosed) return;
    // A reminder that was cut short gets one more chance to be heard.
    if (isHeard || (wasStopped && (isAlarm || alarm.retry))) return this.remove(alarm);
    const count = alarm.retry?.count ?? 0;
    alarm.retry = { count: count + 1, at: performance.now() + Math.min(MINUTE_MS * 2 ** count, STALE_MS) };
  }

  private withId(id: string): Alarm[] {
    return [...this.all].filter((alarm) => alarm.id === id);
  }

  private wordsFor(alarm: Alarm): string {
    return this.announcement(alarm, lateMs(alarm) / 1000);
  }

  private remove(alarm: Alarm): void {
    if (this.all.delete(alarm)) this.save();
  }

  private publish(event: string, alarm: Alarm, more?: object): void {
    const { id, kind, text, site_id, room, routine } = alarm;
    const due_at = new Date(dueAt(alarm)).toISOString();
    const message = { id, text, due_at, repeat: null, ...routine, site_id, room, ...more };
    this.parts.connection.publish(topics[kind](event), message, 1);
  }

  private save(): void {
    this.file.write({ alarms: [...this.all].map(stored) });
  }
}

/** When it rings next, by the time of day. */
export function dueAt({ routine, countdown, due_at }: Alarm): number {
  return routine ? nextTurn(routine, Date.now()) : Date.parse(countdown?.end.ends_at ?? due_at);
}

function lateMs(alarm: Alarm): number {
  return alarm.countdown ? -alarm.countdown.leftMs : Date.now() - dueAt(alarm);
}

function scheduleOf(when: When): Pick<Alarm, "due_at" | "routine" | "seconds" | "countdown"> {
  if ("moment" in when) return { due_at: new Date(when.moment).toISOString() };
  if ("routine" in when) return { ...when, due_at: new Date(lastTurn(when.routine, Date.now())).toISOString() };
  const countdown = Countdown.start(when.seconds * 1000);
  return { ...when, countdown, due_at: countdown.end.ends_at };
}

function stored({ countdown, ring: _, retry: __, ...alarm }: Alarm): StoredAlarm {
  return countdown ? { ...alarm, due_at: countdown.end.ends_at, boot_id: countdown.end.boot_id } : alarm;
}

function resumed(alarm: StoredAlarm): Alarm {
  const { seconds, due_at, boot_id, is_finished } = alarm;
  if (seconds === undefined) return alarm;
  return { ...alarm, countdown: Countdown.resume({ ends_at: due_at, boot_id }, is_finished ? 0 : seconds * 1000) };
}
