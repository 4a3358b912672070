import { sigmoid } from "../models/layers.js";
import type { Candidate } from "./spotter.js";

/** The second stage: a far better model, which hears only the candidates. */
export interface WakeChecker {
  /** The log odds that the audio holds the phrase. Undefined if it cannot tell just now. */
  check(phrase: string, samples: Int16Array): Promise<number | undefined>;
}

/** In nats. A candidate this far below the threshold is still worth a check. */
const LENIENCY = 4;
/** What the first stage's odds count for beside the check's, and the most of them that count. */
const [FIRST_WEIGHT, MOST_FIRST_ODDS] = [0.663, 6];
/** One call can match several times. A match that overlaps the last, or ends this soon after it, is the same call. */
const REPEAT_FRAMES = 100;
/** A match within this many frames of a refused one is checked only if it is better. */
const SAME_MOMENT_FRAMES = 30;

/** The odds that a wake word needs. As a confidence: 0.98 at a sensitivity of 0, 0.5 at 0.5 and 0.02 at 1. */
function thresholdAt(sensitivity: number): number {
  return 8 * (0.5 - sensitivity);
}

/** Decides which candidates of one stream are calls. */
export class WakeJudge {
  private lastCallEnd = Number.NEGATIVE_INFINITY;
  private refused?: Candidate & { end: number };

  /** The confidence of a call. `now` counts the stream's frames. */
  async consider(
    candidate: Candidate,
    now: number,
    sensitivity: number,
    check: () => Promise<number | undefined> | undefined,
  ): Promise<number | undefined> {
    const { refused } = this;
    const [end, threshold] = [now - candidate.framesSince, thresholdAt(sensitivity)];
    if (candidate.odds < threshold - LENIENCY) return undefined;
    if (end - this.lastCallEnd < Math.max(candidate.frames, REPEAT_FRAMES)) return undefined;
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
    this.lastCallEnd = end;
    return sigmoid(odds);
  }
}
