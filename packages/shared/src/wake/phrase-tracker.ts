import { LOG_STEP } from "../sphinx/model.js";
import type { ScoredFrame } from "../sphinx/scorer.js";
import type { StateChain } from "../sphinx/state-chain.js";

/** A frame raises the phrase's score if it fits within this many nats of the best senone. */
const TOLERANCE = 8;
/** The frame must also fit within this many nats of silence's score, or steady noise would add up to a match. */
const ABOVE_SILENCE = 2;
/** A match is reported once it has not improved for this many frames. */
const SETTLE_FRAMES = 8;

/** Frames from `start` up to but not including `end`. */
export interface Match {
  start: number;
  end: number;
  score: number;
}

/** A Viterbi search for one pronunciation that may begin at any frame. It is lenient: its matches are checked later. */
export class PhraseTracker {
  private readonly scores: Float32Array;
  private readonly starts: Float64Array;
  private best?: Match;

  constructor(readonly chain: StateChain) {
    this.scores = new Float32Array(chain.senones.length);
    this.starts = new Float64Array(chain.senones.length);
    this.reset();
  }

  push(frame: number, { scoreGaps, phoneScoreGaps }: ScoredFrame): Match | undefined {
    const { scores, starts } = this;
    const { senones, stay, leave } = this.chain;
    const background = Math.min(TOLERANCE, phoneScoreGaps[this.chain.silence] * LOG_STEP + ABOVE_SILENCE);
    const last = senones.length - 1;
    for (let state = last; state >= 0; state--) {
      const staying = scores[state] + stay[state];
      const arriving = state === 0 ? 0 : scores[state - 1] + leave[state - 1];
      if (arriving > staying) starts[state] = state === 0 ? frame : starts[state - 1];
      scores[state] = Math.max(staying, arriving) + background - scoreGaps[senones[state]] * LOG_STEP;
    }
    if (scores[last] > (this.best?.score ?? 0))
      this.best = { start: starts[last], end: frame + 1, score: scores[last] };
    return this.best && frame - this.best.end >= SETTLE_FRAMES ? this.reset() : undefined;
  }

  /** Restarts the search, and returns the pending match, if any. */
  reset(): Match | undefined {
    const { best } = this;
    this.best = undefined;
    this.scores.fill(Number.NEGATIVE_INFINITY);
    return best;
  }
}
