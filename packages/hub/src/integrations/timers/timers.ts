import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { z } from "zod";
import { StoredFile, storageDirectory } from "#shared/base/stored-file";
import { topics } from "#shared/protocol/topics";
import { Countdown } from "./countdown.js";
import { POLL_MS, type Ringer, STALE_MS, type TimerParts } from "./ringer.js";

const FORMAT_VERSION = 1;
const timerShape = z.object({
  id: z.string(),
  name: z.string().nullable(),
  seconds: z.number().positive(),
  ends_at: z.iso.datetime(),
  boot_id: z.string().optional(),
  site_id: z.string(),
  room: z.string(),
  /** It has run out and that is published, but it has not been heard yet. */
  is_finished: z.boolean().optional(),
});

type StoredTimer = z.output<typeof timerShape>;
type TimerRequest = Pick<StoredTimer, "name" | "seconds" | "site_id" | "room">;
export type Timer = Omit<StoredTimer, "ends_at" | "boot_id"> & { countdown: Countdown };

/** The timers of the house: stored, published, and rung in the room that set them. */
export class Timers {
  private readonly all: Set<Timer>;
  private readonly file: StoredFile<{ timers: StoredTimer[] }>;
  private readonly ringing = new Set<Timer>();
  private clock?: NodeJS.Timeout;

  constructor(
    private readonly parts: TimerParts,
    private readonly ringer: Ringer,
    private readonly announcement: (timer: Timer, lateSeconds: number) => string,
  ) {
    const path = join(storageDirectory(parts.vocabulary.trained.profile), "timers.json");
    this.file = new StoredFile(path, FORMAT_VERSION, z.object({ timers: z.array(timerShape) }), parts.log);
    this.all = new Set(this.file.read()?.timers.map(resumed));
    this.poll();
  }

  /** The next to run out comes first. */
  get running(): Timer[] {
    return [...this.all].filter((timer) => !timer.is_finished).sort((a, b) => a.countdown.leftMs - b.countdown.leftMs);
  }

  start(request: TimerRequest): void {
    const timer = { id: randomUUID(), ...request, countdown: Countdown.start(request.seconds * 1000) };
    this.all.add(timer);
    this.ringer.settleNow();
    this.save();
    this.publish("started", timer);
    this.poll();
  }

  cancel(timer: Timer): void {
    this.all.delete(timer);
    this.save();
    this.publish("cancelled", timer);
  }

  /** Adds time, or takes it away if `seconds` is negative. Its whole length changes by as much. */
  extend(timer: Timer, seconds: number): void {
    timer.seconds += seconds;
    timer.countdown = Countdown.start(timer.countdown.leftMs + seconds * 1000);
    this.save();
    this.publish("changed", timer);
  }

  close(): void {
    clearTimeout(this.clock);
    this.followClock();
  }

  private followClock(): void {
    const moved = [...this.all].filter(({ countdown }) => countdown.followClock());
    if (moved.length > 0) this.save();
  }

  private poll(): void {
    clearTimeout(this.clock);
    this.followClock();
    const { isSettled } = this.ringer;
    for (const timer of this.all)
      if (isSettled && lateMs(timer) >= 0 && !this.ringing.has(timer)) void this.finish(timer);
    if (this.all.size > 0) this.clock = setTimeout(() => this.poll(), POLL_MS);
  }

  private async finish(timer: Timer): Promise<void> {
    this.ringing.add(timer);
    if (!timer.is_finished) {
      timer.is_finished = true;
      this.save();
      this.publish("finished", timer, { late_seconds: Math.floor(lateMs(timer) / 1000) });
    }
    const wasStopped = await this.ringer.ring({
      siteId: timer.site_id,
      words: () => this.wordsFor(timer),
      isStale: lateMs(timer) >= STALE_MS,
      mostRings: this.parts.settings["timers.rings"],
      onHeard: () => this.all.delete(timer) && this.save(),
    });
    this.ringing.delete(timer);
    if (this.ringer.isClosed || !this.all.delete(timer)) return;
    this.save();
    if (!wasStopped)
      this.parts.log.warn(`${timer.site_id} has not confirmed that it played this: ${this.wordsFor(timer)}`);
  }

  private wordsFor(timer: Timer): string {
    return this.announcement(timer, lateMs(timer) / 1000);
  }

  private publish(event: string, { is_finished: _, countdown, ...timer }: Timer, more?: object): void {
    this.parts.connection.publish(topics.timer(event), { ...timer, ends_at: countdown.end.ends_at, ...more }, 1);
  }

  private save(): void {
    this.file.write({ timers: [...this.all].map(({ countdown, ...timer }) => ({ ...timer, ...countdown.end })) });
  }
}

function resumed({ ends_at, boot_id, ...timer }: StoredTimer): Timer {
  return { ...timer, countdown: Countdown.resume({ ends_at, boot_id }, timer.is_finished ? 0 : timer.seconds * 1000) };
}

function lateMs({ countdown }: Timer): number {
  return -countdown.leftMs;
}
