/** The weight that the running sums keep from one hop to the next. */
const FORGETTING_FACTOR = 0.98;
/** A lag is accepted once its coherence is LEAST_COHERENCE times that of chance, after at least LEAST_HOPS of sound. */
const [LEAST_COHERENCE, LEAST_HOPS] = [1.6, 5];
/** Only every fourth bin is compared. */
const STRIDE = 4;

/** Estimates the delay from player to microphone, in hops, as the lag with the most coherent cross-spectrum. */
export class EchoDelay {
  private readonly sums: Float64Array[];
  /** For each lag: the power that its sums would have by chance, and how many hops with sound it has seen. */
  private readonly chances: Float64Array;
  private readonly hops: Uint32Array;

  constructor(
    lags: number,
    private readonly bins: number,
  ) {
    this.sums = Array.from({ length: lags }, () => new Float64Array(2 * bins));
    [this.chances, this.hops] = [new Float64Array(lags), new Uint32Array(lags)];
  }

  /** Returns the best lag, or undefined while none stands out. `reference` has the newest spectrum first. */
  push(microphone: Float64Array, reference: readonly Float64Array[]): number | undefined {
    let best: { lag?: number; coherence: number } = { coherence: LEAST_COHERENCE };
    for (const [lag, sums] of this.sums.entries()) {
      const own = reference[lag];
      let [power, added] = [0, 0];
      for (let at = 2 * STRIDE; at < 2 * this.bins; at += 2 * STRIDE) {
        const real = microphone[at] * own[at] + microphone[at + 1] * own[at + 1];
        const imaginary = microphone[at + 1] * own[at] - microphone[at] * own[at + 1];
        // Compress the magnitude, so that loud bins weigh more but a few of them cannot dominate.
        const size = Math.sqrt(real * real + imaginary * imaginary);
        const scale = size > 0 ? 1 / Math.sqrt(size * Math.sqrt(size)) : 0;
        sums[at] = FORGETTING_FACTOR * sums[at] + scale * real;
        sums[at + 1] = FORGETTING_FACTOR * sums[at + 1] + scale * imaginary;
        power += sums[at] ** 2 + sums[at + 1] ** 2;
        added += (scale * size) ** 2;
      }
      this.chances[lag] = FORGETTING_FACTOR ** 2 * this.chances[lag] + added;
      if (added > 0) this.hops[lag]++;
      const coherence = this.hops[lag] >= LEAST_HOPS ? power / this.chances[lag] : 0;
      if (coherence > best.coherence) best = { lag, coherence };
    }
    return best.lag;
  }
}
