import { dynamicsOf } from "../vad/level.js";
import type { HeardFrame } from "../vad/voice-activity.js";

/** What the first stage takes for a call, or nearly does. */
export interface Candidate {
  phrase: string;
  /** In nats. From 0 up it wakes a room that has no second stage, at the default sensitivity. */
  odds: number;
  /** Its length, and how long ago it ended. */
  frames: number;
  framesSince: number;
}

/** A first stage. It is cheap enough to listen all day. */
export interface Spotter {
  push(frame: HeardFrame): Candidate[];
  /** The stream is over: a phrase at its very end still counts. */
  end(): Candidate[];
}

/** A background this many dB below the phrase counts as a full pause, so that a noisy room is no handicap. */
export const FULL_PAUSE = 12;
export const PAUSE_FRAMES = 30;

export function peakLevel(heard: readonly HeardFrame[], from: number, to: number): number {
  return dynamicsOf(heard.slice(Math.max(0, from), Math.max(0, to)).map(({ level }) => level)).peak ?? 0;
}

/** How many dB quieter than the frames from `start` to `end` it was for some frames before them. */
export function pauseBefore(heard: readonly HeardFrame[], start: number, end: number, frames: number): number {
  const drop = peakLevel(heard, start, end) - peakLevel(heard, start - frames, start - 3);
  return Math.max(0, Math.min(FULL_PAUSE, drop));
}
