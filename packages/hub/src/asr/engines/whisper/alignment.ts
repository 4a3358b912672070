import { FRAME_SAMPLES } from "#shared/audio/pcm";
import type { Span } from "../../utterance.js";
import { POSITION_SAMPLES } from "./network.js";

const POSITION_FRAMES = POSITION_SAMPLES / FRAME_SAMPLES;
/** A position with more than this share of the attention before any text is an attention sink, and is ignored. */
const SINK_SHARE = 0.03;
/** A small penalty for each position, so that a token with flat attention is placed early rather than late. */
const POSITION_PENALTY = 1e-4;

/** A monotonic alignment of tokens to audio frames, from the decoder's cross-attention. It is immutable. */
export class Alignment {
  private constructor(
    private readonly first: number,
    private readonly isSink: boolean[],
    /** For each position: the most attention that the tokens so far can gather, if the last one is placed there. */
    private readonly totals: Float32Array,
    private readonly before?: Alignment,
  ) {}

  /** `speech` counts frames from the start of the encoder's audio. `idle` is the attention at the opening token. */
  static within(speech: Span, idle: Float32Array): Alignment {
    const [first, end] = [speech.start, speech.end].map((frame) => Math.floor(frame / POSITION_FRAMES));
    const isSink = Array.from(idle.subarray(first, end + 1), (share) => share > SINK_SHARE);
    return new Alignment(first, isSink, new Float32Array(isSink.length));
  }

  /** The frame of the last token. */
  get progress(): number {
    return this.frameAt(this.bestUpTo(this.totals.length - 1));
  }

  /** The alignment with one more token, given that token's attention. */
  after(attention: Float32Array): Alignment {
    const { first, isSink } = this;
    const share = (at: number): number => (isSink[at] === false ? attention[first + at] : 0);
    let best = Number.NEGATIVE_INFINITY;
    const totals = this.totals.map((total, at) => {
      best = Math.max(best, total);
      return best + Math.sqrt(share(at - 1) + share(at) + share(at + 1)) - POSITION_PENALTY * at;
    });
    return new Alignment(first, isSink, totals, this);
  }

  /** The frame of each token. */
  frames(): number[] {
    const frames: number[] = [];
    let at = this.totals.length - 1;
    for (let each: Alignment = this; each.before; each = each.before) {
      at = each.bestUpTo(at);
      frames.unshift(this.frameAt(at));
    }
    return frames;
  }

  private bestUpTo(last: number): number {
    let best = 0;
    for (let at = 1; at <= last; at++) if (this.totals[at] > this.totals[best]) best = at;
    return best;
  }

  private frameAt(at: number): number {
    return (this.first + at) * POSITION_FRAMES;
  }
}
