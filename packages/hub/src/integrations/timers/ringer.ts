import { setTimeout as delay } from "node:timers/promises";
import { topics } from "#shared/protocol/topics";
import type { Services } from "../integration.js";

export type TimerParts = Pick<
  Services,
  "settings" | "log" | "connection" | "vocabulary" | "sites" | "speaker" | "events"
>;

/** Nothing announces a jump of the time of day, so the clock is polled. */
export const POLL_MS = 250;
/** What is older than this is told once, without its bell. */
export const STALE_MS = 3_600_000;
/** Nothing comes due this soon after the broker is back, so that its other clients can reconnect first. */
const SETTLE_MS = 3000;
const RING_PAUSE_MS = 6000;
/** Nothing rings for longer, or waits longer for a satellite that is away. */
const LONGEST_MS = 600_000;
const JUST_RUNG_MS = 20_000;

export interface Ring {
  siteId: string;
  words(): string;
  isStale: boolean;
  mostRings: number;
  /** Each ring counts, even in a room that the hub does not know. */
  countsEach?: boolean;
  /** The room has confirmed a ring. If that was stopped, its words may have been left out. */
  onHeard(wasStopped: boolean): void;
}

/** Rings timers, alarms and reminders in their rooms, until someone stops them. */
export class Ringer {
  private readonly ringing = new Map<Ring, AbortController>();
  private readonly rungAt = new Map<string, number>();
  private settledAt = Number.POSITIVE_INFINITY;
  isClosed = false;

  constructor(private readonly parts: TimerParts) {
    const settle = (): void => {
      this.settledAt = performance.now() + SETTLE_MS;
    };
    if (parts.connection.on("up", settle).isUp) settle();
    // The wake word is how a person says "I have heard it".
    parts.events.on("listening", (siteId) => this.silence(siteId));
    parts.connection.onBytes(topics.siteStop("+"), (_, [siteId]) => {
      for (const each of parts.sites.idsFor(siteId)) this.silence(each);
    });
  }

  /** Whether what has come due may be published and rung. */
  get isSettled(): boolean {
    return this.parts.connection.isUp && performance.now() >= this.settledAt;
  }

  /** A command has come through, so the clients are back. */
  settleNow(): void {
    this.settledAt = 0;
  }

  canReach(siteId: string): boolean {
    return this.parts.connection.isUp && this.parts.sites.get(siteId)?.isOnline !== false;
  }

  hasJustRung(siteId: string): boolean {
    return performance.now() - (this.rungAt.get(siteId) ?? Number.NEGATIVE_INFINITY) < JUST_RUNG_MS;
  }

  /** Resolves when it is over: true if it was stopped. */
  async ring(ring: Ring): Promise<boolean> {
    const stop = new AbortController();
    this.ringing.set(ring, stop);
    // What still matters is heard first.
    if (ring.isStale) await delay(POLL_MS);
    await this.repeat(ring, stop.signal);
    this.ringing.delete(ring);
    if (![...this.ringing.keys()].some(({ siteId }) => siteId === ring.siteId))
      this.parts.sites.showRinging(ring.siteId, 0);
    return stop.signal.aborted;
  }

  stop(ring: Ring): void {
    this.ringing.get(ring)?.abort();
  }

  close(): void {
    this.isClosed = true;
    for (const stop of this.ringing.values()) stop.abort();
  }

  private silence(siteId: string): void {
    for (const ring of this.ringing.keys()) if (ring.siteId === siteId && this.hasJustRung(siteId)) this.stop(ring);
  }

  private async repeat(ring: Ring, signal: AbortSignal): Promise<void> {
    const { siteId, words, isStale, mostRings, countsEach, onHeard } = ring;
    const { speaker, sites, connection } = this.parts;
    const givesUpAt = performance.now() + LONGEST_MS;
    for (let rings = 0; rings < (isStale ? 1 : mostRings) && performance.now() < givesUpAt && !signal.aborted; ) {
      const isThere = this.canReach(siteId);
      if (isThere) {
        this.rungAt.set(siteId, performance.now());
        sites.showRinging(siteId, JUST_RUNG_MS / 1000);
        const isHeard = await speaker.say(siteId, { cue: isStale ? undefined : "timer", text: words(), signal });
        // A device that is there but confirms nothing must not be rung for ten minutes.
        if (isHeard || countsEach || (connection.isUp && sites.get(siteId)?.isOnline)) rings++;
        if (isHeard) onHeard(signal.aborted);
      }
      await delay(isThere ? RING_PAUSE_MS : POLL_MS, undefined, { signal }).catch(() => {});
    }
  }
}
