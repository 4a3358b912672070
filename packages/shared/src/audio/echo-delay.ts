/** What is remembered from one hop to the next. */
const MEMORY = 0.98;
/** A lag is believed once it is this many times as coherent as chance would make it, and after so many hops of sound. */
const [CLEAR, LEAST_HOPS] = [1.6, 5];
/** Every so many bins are compared. */
const STRIDE = 4;

/** Finds how many hops a sound takes from the player to the microphone, by how steady the phase between them is. */
export class EchoDelay {
  private readonly sums: Float64Array[];
  /** What each sum's power would be by chance, and how many hops of sound it has had. */
  private readonly chances: Float64Array;
  private readonly hops: Uint32Array;

  constructor(
    lags: number,
    private readonly bins: number,
  ) {
    this.sums = Array.from({ length: lags }, () => new Float64Array(2 * bins));
    [this.chances, this.hops] = [new Float64Array(lags), new Uint32Array(lags)];
  }

  /** `played` has the latest spectrum first. Undefined while no lag stands out. */
  push(heard: Float64Array, played: readonly Float64Array[]): number | undefined {
    let best: { lag?: number; coherence: number } = { coherence: CLEAR };
    for (const [lag, sums] of this.sums.entries()) {
      const own = played[lag];
      let [power, added] = [0, 0];
      for (let at = 2 * STRIDE; at < 2 * this.bins; at += 2 * STRIDE) {
        const real = heard[at] * own[at] + heard[at + 1] * own[at + 1];
        const imaginary = heard[at + 1] * own[at] - heard[at] * own[at + 1];
        // Loud bins count for more, but not for so much that a few decide.
        const size = Math.sqrt(real * real + imaginary * imaginary);
        const scale = size > 0 ? 1 / Math.sqrt(size * Math.sqrt(size)) : 0;
        sums[at] = MEMORY * sums[at] + scale * real;
        sums[at + 1] = MEMORY * sums[at + 1] + scale * imaginary;
        power += sums[at] ** 2 + sums[at + 1] ** 2;
        added += (scale * size) ** 2;
      }
      this.chances[lag] = MEMORY ** 2 * this.chances[lag] + added;
      if (added > 0) this.hops[lag]++;
      const coherence = this.hops[lag] >= LEAST_HOPS ? power / this.chances[lag] : 0;
      if (coherence > best.coherence) best = { lag, coherence };
    }
    return best.lag;
  }
}
