import { dynamicsOf } from "../vad/level.js";
import type { VadFrame } from "../vad/voice-activity.js";

/** A possible wake word, found by the first stage. */
export interface Candidate {
  phrase: string;
  /** Log odds. At the default sensitivity and without a second stage, 0 or more wakes the room. */
  odds: number;
  /** The phrase's length, and the frames since it ended. */
  frames: number;
  framesSince: number;
}

/** The first stage of wake word detection: a keyword spotter that is cheap enough to run all the time. */
export interface Spotter {
  push(frame: VadFrame): Candidate[];
  /** Ends the stream, and returns any candidate at its very end. */
  end(): Candidate[];
}

/** A background this many dB below the phrase counts as a full pause, so that noisy rooms are not penalised. */
export const FULL_PAUSE = 12;
export const PAUSE_FRAMES = 30;

export function peakLevel(history: readonly VadFrame[], from: number, to: number): number {
  return dynamicsOf(history.slice(Math.max(0, from), Math.max(0, to)).map(({ level }) => level)).peak ?? 0;
}

/** How many dB quieter the `frames` frames before `start` are than those from `start` to `end`, up to FULL_PAUSE. */
export function pauseBefore(history: readonly VadFrame[], start: number, end: number, frames: number): number {
  const drop = peakLevel(history, start, end) - peakLevel(history, start - frames, start - 3);
  return Math.max(0, Math.min(FULL_PAUSE, drop));
}
