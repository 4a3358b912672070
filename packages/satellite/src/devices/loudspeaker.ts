import { EventEmitter } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import pLimit from "p-limit";
import { ECHO_MS, lengthMs, type Sound, wavOf } from "#shared/audio/sound";
import { play } from "#shared/audio/speaker";
import { LimitError } from "#shared/base/errors";
import type { Settings } from "#shared/settings/schema";

/** A player that runs this much longer than its sound is taken to have hung. */
const SLACK_SECONDS = 5;
/** A tone up to this long is a beep. Beeps are too short to need interrupting or echo cancellation. */
const BEEP_MS = 500;

type Playable = Sound & { isTone: boolean };

/** Plays a room's sounds one at a time. For all but beeps, it emits "start", and "cut" if the sound ends early. */
export class Loudspeaker extends EventEmitter<{ change: []; start: [Sound]; cut: [playedMs: number] }> {
  /** True while a sound other than a tone plays, and until its echo has faded. */
  isSpeaking = false;
  volume = 1;
  private readonly queue = pLimit(1);
  private readonly waiting = new Map<AbortController, Playable>();

  constructor(
    private readonly settings: Settings,
    private readonly signal: AbortSignal,
  ) {
    super();
    signal.addEventListener("abort", () => {
      for (const stop of this.waiting.keys()) stop.abort();
    });
  }

  get isIdle(): boolean {
    return this.waiting.size === 0;
  }

  /** Queues a sound. Resolves to undefined when it has ended, or to the milliseconds played if it was interrupted. */
  async play(sound: Playable): Promise<number | undefined> {
    const limit = this.settings["limits.queued-per-site"];
    if (this.waiting.size >= limit)
      throw new LimitError(`${limit} sounds are waiting already (limits.queued-per-site).`);
    this.signal.throwIfAborted();
    const stop = new AbortController();
    this.waiting.set(stop, sound);
    return this.queue(() => this.playNow(sound, stop));
  }

  /** Stops the current sound and all queued sounds, except beeps. */
  interrupt(): void {
    for (const [stop, sound] of this.waiting) if (!isBeep(sound)) stop.abort();
  }

  private async playNow(sound: Playable, stop: AbortController): Promise<number | undefined> {
    const { signal } = stop;
    const startedAt = performance.now();
    try {
      if (signal.aborted) return 0;
      if (this.volume === 0) return undefined;
      this.isSpeaking = !sound.isTone;
      if (!isBeep(sound)) this.emit("start", sound);
      this.emit("change");
      await play(wavOf(sound, this.volume), this.settings, Math.ceil(lengthMs(sound) / 1000) + SLACK_SECONDS, signal);
      if (!sound.isTone) await delay(ECHO_MS, undefined, { signal }).catch(() => {});
      return undefined;
    } catch (error) {
      const playedMs = performance.now() - startedAt;
      if (!isBeep(sound)) this.emit("cut", playedMs);
      if (!signal.aborted) throw error;
      return playedMs;
    } finally {
      this.isSpeaking = false;
      this.waiting.delete(stop);
      this.emit("change");
    }
  }
}

function isBeep(sound: Playable): boolean {
  return sound.isTone && lengthMs(sound) <= BEEP_MS;
}
