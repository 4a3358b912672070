import { EventEmitter } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { ECHO_MS, lengthMs, type Sound, wavOf } from "#shared/audio/sound";
import { play } from "#shared/audio/speaker";
import { EarshotError } from "#shared/faults";
import type { Settings } from "#shared/settings/schema";

/** A player that takes this much longer than its sound has hung. */
const SLACK_SECONDS = 5;

/** Plays a room's sounds one after the other, and knows when the microphone would hear them. */
export class Loudspeaker extends EventEmitter<{ change: [] }> {
  /** True from the start of a sound that is no tone until its echo has died. */
  isSpeaking = false;
  volume = 1;
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  constructor(
    private readonly settings: Settings,
    private readonly signal: AbortSignal,
  ) {
    super();
  }

  get isIdle(): boolean {
    return this.waiting === 0;
  }

  async play(sound: Sound & { isTone: boolean }): Promise<void> {
    const limit = this.settings["limits.queued-per-site"];
    if (this.waiting >= limit) throw new EarshotError(`${limit} sounds are waiting already (limits.queued-per-site).`);
    this.waiting++;
    const played = this.last.then(() => this.playNow(sound));
    this.last = played.catch(() => {});
    await played;
  }

  private async playNow(sound: Sound & { isTone: boolean }): Promise<void> {
    try {
      if (this.volume === 0) return;
      this.isSpeaking = !sound.isTone;
      this.emit("change");
      await play(
        wavOf(sound, this.volume),
        this.settings,
        Math.ceil(lengthMs(sound) / 1000) + SLACK_SECONDS,
        this.signal,
      );
      if (!sound.isTone) await delay(ECHO_MS);
    } finally {
      this.isSpeaking = false;
      this.waiting--;
      this.emit("change");
    }
  }
}
