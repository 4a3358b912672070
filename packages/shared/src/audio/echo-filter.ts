/** The weight that past hops keep from one hop to the next. */
const FORGETTING_FACTOR = 0.997;
/** The prior variance of each weight: how strong an echo may be, as a multiple of the reference's power. */
const INITIAL_VARIANCE = 100;
/** The smoothing factor for the error power. */
const ERROR_SMOOTHING = 0.5;
/** A bin with less power than this counts as silent. */
const LEAST_POWER = 1e3;

/**
 * An adaptive filter that predicts the echo in each bin from the last few reference spectra, by recursive least
 * squares. Hops with a large error get little weight, so that double-talk does not make the filter diverge.
 */
export class EchoFilter {
  private readonly weights: Float64Array;
  /** For each bin, the covariance of its weights' errors. */
  private readonly covariance: Float64Array;
  /** The smoothed power of the prediction error in each bin. */
  private readonly errors: Float64Array;
  private readonly input: Float64Array;
  private readonly gain: Float64Array;

  constructor(
    private readonly taps: number,
    private readonly bins: number,
  ) {
    this.weights = new Float64Array(2 * bins * taps);
    this.errors = new Float64Array(bins);
    this.covariance = new Float64Array(2 * bins * taps * taps);
    for (let row = 0; row < bins * taps; row++) this.covariance[2 * (row * taps + (row % taps))] = INITIAL_VARIANCE;
    [this.input, this.gain] = [new Float64Array(2 * taps), new Float64Array(2 * taps)];
  }

  /**
   * Returns the predicted echo, and adapts. Spectra are interleaved complex numbers; `reference` has the newest first.
   */
  push(microphone: Float64Array, reference: readonly Float64Array[]): Float64Array {
    const { taps, weights, input } = this;
    const echo = new Float64Array(2 * this.bins);
    for (let bin = 0; bin < this.bins; bin++) {
      let [real, imaginary, power] = [0, 0, 0];
      for (let tap = 0, at = 2 * bin * taps; tap < taps; tap++, at += 2) {
        const [re, im] = [reference[tap][2 * bin], reference[tap][2 * bin + 1]];
        input[2 * tap] = re;
        input[2 * tap + 1] = im;
        real += weights[at] * re + weights[at + 1] * im;
        imaginary += weights[at] * im - weights[at + 1] * re;
        power += re * re + im * im;
      }
      echo[2 * bin] = real;
      echo[2 * bin + 1] = imaginary;
      if (power > LEAST_POWER) this.adapt(bin, microphone[2 * bin] - real, microphone[2 * bin + 1] - imaginary);
    }
    return echo;
  }

  private adapt(bin: number, errorRe: number, errorIm: number): void {
    const { taps, weights, covariance, input, gain } = this;
    const first = 2 * bin * taps * taps;
    this.errors[bin] += ERROR_SMOOTHING * (errorRe * errorRe + errorIm * errorIm - this.errors[bin]);
    let variance = this.errors[bin] + LEAST_POWER;
    for (let row = 0, at = first; row < 2 * taps; row += 2) {
      let [re, im] = [0, 0];
      for (let column = 0; column < 2 * taps; column += 2, at += 2) {
        re += covariance[at] * input[column] - covariance[at + 1] * input[column + 1];
        im += covariance[at] * input[column + 1] + covariance[at + 1] * input[column];
      }
      gain[row] = re;
      gain[row + 1] = im;
      variance += input[row] * re + input[row + 1] * im;
    }
    // Stop forgetting at the initial variance, or the covariance would grow without bound where the reference is weak.
    const growth = covariance[first] < INITIAL_VARIANCE ? 1 / FORGETTING_FACTOR : 1;
    const share = 1 / variance;
    for (let row = 0; row < 2 * taps; row += 2) {
      const [re, im] = [gain[row] * share, gain[row + 1] * share];
      weights[2 * bin * taps + row] += re * errorRe + im * errorIm;
      weights[2 * bin * taps + row + 1] += im * errorRe - re * errorIm;
      // Compute the upper triangle and mirror it. If rounding made the matrix non-Hermitian, the filter would diverge.
      let at = first + row * taps + row;
      for (let column = row, mirror = at; column < 2 * taps; column += 2, at += 2, mirror += 2 * taps) {
        covariance[at] = growth * (covariance[at] - re * gain[column] - im * gain[column + 1]);
        covariance[at + 1] =
          column === row ? 0 : growth * (covariance[at + 1] - im * gain[column] + re * gain[column + 1]);
        covariance[mirror] = covariance[at];
        covariance[mirror + 1] = -covariance[at + 1];
      }
    }
  }
}
