import { readFileSync } from "node:fs";

/** A smaller change of the time of day is left alone, so that a slowly corrected clock causes no writes. */
const JUMP_MS = 1000;
/** Only Linux names each boot. Elsewhere, each start of the hub counts as one. */
const BOOT_ID = readBootId();

/** The end of a countdown, as it is stored. */
export interface StoredEnd {
  ends_at: string;
  /** The boot of the machine by whose clock `ends_at` counts. */
  boot_id?: string;
}

/**
 * A length of time that passes on the monotonic clock. Its end is also kept as a time of day, because only that outlives
 * the process.
 */
export class Countdown {
  private clockOffset = clockOffset();

  private constructor(
    public end: StoredEnd,
    private dueAt: number,
    /** The end was stored by another clock, and ours may be behind: a Pi boots with the time at which it went down. */
    private isClockInDoubt: boolean,
  ) {}

  static start(ms: number): Countdown {
    return new Countdown(endIn(ms), performance.now() + ms, false);
  }

  /** However far the clock is behind, no more than `mostMs` are left. */
  static resume(end: StoredEnd, mostMs: number): Countdown {
    const leftMs = Date.parse(end.ends_at) - Date.now();
    const isClockInDoubt = BOOT_ID === undefined || end.boot_id !== BOOT_ID || leftMs > mostMs;
    return new Countdown(end, performance.now() + Math.min(leftMs, mostMs), isClockInDoubt);
  }

  /** Negative once it has run out. */
  get leftMs(): number {
    return this.dueAt - performance.now();
  }

  /** Takes account of a jump of the time of day since the last call. True if `end` has changed, and must be stored. */
  followClock(): boolean {
    const jumpMs = clockOffset() - this.clockOffset;
    if (Math.abs(jumpMs) < JUMP_MS) return false;
    this.clockOffset += jumpMs;
    if (this.isClockInDoubt && jumpMs > 0) {
      // The clock catches up with the time for which the machine was off. That time did pass for the countdown.
      const dueAt = Date.parse(this.end.ends_at) - this.clockOffset;
      const isStillBehind = dueAt > this.dueAt + JUMP_MS;
      if (isStillBehind) return false;
      this.dueAt = dueAt;
    }
    this.isClockInDoubt = false;
    this.end = endIn(this.leftMs);
    return true;
  }
}

function clockOffset(): number {
  return Date.now() - performance.now();
}

function endIn(ms: number): StoredEnd {
  return { ends_at: new Date(Math.round(Date.now() + ms)).toISOString(), boot_id: BOOT_ID };
}

function readBootId(): string | undefined {
  try {
    return readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim();
  } catch {
    return undefined;
  }
}
