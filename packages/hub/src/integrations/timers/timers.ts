import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { z } from "zod";
import { StoredFile, storageDirectory } from "#shared/base/stored-file";
import { topics } from "#shared/protocol/topics";
import type { Services } from "../integration.js";
import { Countdown } from "./countdown.js";

export type TimerParts = Pick<
  Services,
  "settings" | "log" | "connection" | "vocabulary" | "sites" | "speaker" | "events"
>;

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

/** Nothing announces a jump of the time of day, so the clock is polled. */
const POLL_MS = 250;
/** No timer finishes this soon after the broker is back, so that its other clients can reconnect first. */
const SETTLE_MS = 3000;
const RING_PAUSE_MS = 6000;
/** A satellite that is away is waited for so long. A timer that is older than an hour is told once, without its bell. */
const [AWAY_MS, STALE_MS] = [600_000, 3_600_000];
const JUST_RUNG_MS = 20_000;

/** The timers of the house: stored, published, and rung in the room that set them. */
export class Timers {
  private readonly all: Set<Timer>;
  private readonly file: StoredFile<{ timers: StoredTimer[] }>;
  private readonly ringing = new Map<Timer, AbortController>();
  private readonly rungAt = new Map<string, number>();
  private readonly stopping = new AbortController();
  private clock?: NodeJS.Timeout;
  private settledAt = Number.POSITIVE_INFINITY;

  constructor(
    private readonly parts: TimerParts,
    private readonly announcement: (timer: Timer, lateSeconds: number) => string,
  ) {
    const path = join(storageDirectory(parts.vocabulary.trained.profile), "timers.json");
    this.file = new StoredFile(path, FORMAT_VERSION, z.object({ timers: z.array(timerShape) }), parts.log);
    this.all = new Set(this.file.read()?.timers.map(resumed));
    const settle = (): void => {
      this.settledAt = performance.now() + SETTLE_MS;
    };
    if (parts.connection.on("up", settle).isUp) settle();
    // The wake word is how a person says "I have heard it".
    parts.events.on("listening", (siteId) => this.silence(siteId));
    parts.connection.onBytes(topics.siteStop("+"), (_, [siteId]) => {
      for (const each of parts.sites.idsFor(siteId)) this.silence(each);
    });
    this.poll();
  }

  /** The next to run out comes first. */
  get running(): Timer[] {
    return [...this.all].filter((timer) => !timer.is_finished).sort((a, b) => a.countdown.leftMs - b.countdown.leftMs);
  }

  hasJustRung(siteId: string): boolean {
    return performance.now() - (this.rungAt.get(siteId) ?? Number.NEGATIVE_INFINITY) < JUST_RUNG_MS;
  }

  start(request: TimerRequest): void {
    const timer = { id: randomUUID(), ...request, countdown: Countdown.start(request.seconds * 1000) };
    this.all.add(timer);
    this.settledAt = 0;
    this.save();
    this.publish("started", timer);
    this.poll();
  }

  cancel(timer: Timer): void {
    this.all.delete(timer);
    this.save();
    this.publish("cancelled", timer);
  }

  close(): void {
    this.stopping.abort();
    clearTimeout(this.clock);
    this.followClock();
    for (const ring of this.ringing.values()) ring.abort();
  }

  private silence(siteId: string): void {
    for (const [timer, ring] of this.ringing) if (timer.site_id === siteId && this.hasJustRung(siteId)) ring.abort();
  }

  private followClock(): void {
    const moved = [...this.all].filter(({ countdown }) => countdown.followClock());
    if (moved.length > 0) this.save();
  }

  private poll(): void {
    clearTimeout(this.clock);
    this.followClock();
    const isSettled = this.parts.connection.isUp && performance.now() >= this.settledAt;
    for (const timer of this.all)
      if (isSettled && lateMs(timer) >= 0 && !this.ringing.has(timer)) void this.finish(timer);
    if (this.all.size > 0) this.clock = setTimeout(() => this.poll(), POLL_MS);
  }

  private async finish(timer: Timer): Promise<void> {
    const ring = new AbortController();
    this.ringing.set(timer, ring);
    if (!timer.is_finished) {
      timer.is_finished = true;
      this.save();
      this.publish("finished", timer, { late_seconds: Math.floor(lateMs(timer) / 1000) });
    }
    const isStale = lateMs(timer) >= STALE_MS;
    // The timers that still matter are heard first.
    if (isStale) await delay(POLL_MS);
    await this.ring(timer, isStale, ring.signal);
    this.ringing.delete(timer);
    if (![...this.ringing.keys()].some(({ site_id }) => site_id === timer.site_id))
      this.parts.sites.showRinging(timer.site_id, 0);
    if (this.stopping.signal.aborted || !this.all.delete(timer)) return;
    this.save();
    if (!ring.signal.aborted)
      this.parts.log.warn(`${timer.site_id} has not confirmed that it played this: ${this.wordsFor(timer)}`);
  }

  private async ring(timer: Timer, isStale: boolean, signal: AbortSignal): Promise<void> {
    const { speaker, sites, settings, connection } = this.parts;
    const siteId = timer.site_id;
    const givesUpAt = performance.now() + AWAY_MS;
    const mostRings = isStale ? 1 : settings["timers.rings"];
    for (let rings = 0; rings < mostRings && performance.now() < givesUpAt && !signal.aborted; ) {
      const isThere = connection.isUp && sites.get(siteId)?.isOnline !== false;
      if (isThere) {
        this.rungAt.set(siteId, performance.now());
        sites.showRinging(siteId, JUST_RUNG_MS / 1000);
        const isHeard = await speaker.say(siteId, {
          cue: isStale ? undefined : "timer",
          text: this.wordsFor(timer),
          signal,
        });
        // A device that is there but confirms nothing must not be rung for ten minutes.
        if (isHeard || (connection.isUp && sites.get(siteId)?.isOnline)) rings++;
        if (isHeard && this.all.delete(timer)) this.save();
      }
      await delay(isThere ? RING_PAUSE_MS : POLL_MS, undefined, { signal }).catch(() => {});
    }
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
