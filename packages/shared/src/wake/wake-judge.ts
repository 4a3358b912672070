import { sigmoid } from "../models/layers.js";
import type { Candidate } from "./spotter.js";

/** The second stage of wake word detection: a more accurate model that verifies the first stage's candidates. */
export interface WakeChecker {
  /** The log odds that the audio holds the phrase, or undefined if no check is possible at the moment. */
  check(phrase: string, samples: Int16Array): Promise<number | undefined>;
}

/** A candidate whose log odds are up to this far below the threshold is still sent to the second stage. */
const LENIENCY = 4;
/** The weight of the first stage's log odds when added to the second's, and the cap applied to them first. */
const [FIRST_WEIGHT, MOST_FIRST_ODDS] = [0.663, 6];
/** A match that overlaps the last detection, or ends within this many frames of it, is a duplicate. */
const REPEAT_FRAMES = 100;
/** A match within this many frames of a rejected one is checked only if its odds are higher. */
const SAME_MOMENT_FRAMES = 30;

/** The log odds that a detection needs. As a probability: 0.98 at sensitivity 0, 0.5 at 0.5, and 0.02 at 1. */
function thresholdAt(sensitivity: number): number {
  return 8 * (0.5 - sensitivity);
}

/** Accepts or rejects the candidates of one stream, by combining the two stages' scores and dropping duplicates. */
export class WakeJudge {
  private lastDetectionEnd = Number.NEGATIVE_INFINITY;
  private refused?: Candidate & { end: number };

  /** Returns the confidence of an accepted candidate, or undefined. `now` is the stream's current frame number. */
  async consider(
    candidate: Candidate,
    now: number,
    sensitivity: number,
    check: () => Promise<number | undefined> | undefined,
  ): Promise<number | undefined> {
    const { refused } = this;
    const [end, threshold] = [now - candidate.framesSince, thresholdAt(sensitivity)];
    if (candidate.odds < threshold - LENIENCY) return undefined;
    if (end - this.lastDetectionEnd < Math.max(candidate.frames, REPEAT_FRAMES)) return undefined;
    if (
      refused?.phrase === candidate.phrase &&
      end - refused.end < SAME_MOMENT_FRAMES &&
      candidate.odds <= refused.odds
    )
      return undefined;
    const checked = await check();
    const odds =
      checked === undefined ? candidate.odds : checked + FIRST_WEIGHT * Math.min(MOST_FIRST_ODDS, candidate.odds);
    if (odds < threshold) {
      this.refused = { ...candidate, end };
      return undefined;
    }
    this.lastDetectionEnd = end;
    return sigmoid(odds);
  }
}
