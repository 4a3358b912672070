import FFT from "fft.js";
import { EchoDelay } from "./echo-delay.js";
import { EchoFilter } from "./echo-filter.js";
import { Framer, joinSamples, toSample } from "./pcm.js";

const [WINDOW, HOP] = [512, 256];
/** The FFT bins that are processed: up to 7 kHz, the top of the wake word's mel bands. */
const BINS = (WINDOW * 7) / 16;
/** The longest echo delay that is searched, and the length of the adaptive filter, both in hops. */
const [MOST_LAG, TAPS] = [56, 8];
/** A new filter is first trained on this many past hops. */
const WARM_UP_HOPS = 16;
/** The share of a sound's power that remains as reverberation one hop later. */
const DECAY = 0.7;
/**
 * For residual echo suppression: the share of echo power assumed to survive the filter, and the lowest gain applied.
 */
const [RESIDUAL_SHARE, LEAST_GAIN] = [0.15, 0.1];

const ROOT_HANN = Float64Array.from({ length: WINDOW }, (_, at) => Math.sin((Math.PI * at) / WINDOW));

/**
 * An acoustic echo canceller (AEC) for short replies. It finds the delay and converges within a second. During
 * double-talk it keeps the user's voice, which a telephony canceller would mute.
 */
export class EchoCanceller {
  private readonly fft = new FFT(WINDOW);
  private readonly blockers = [new Framer(HOP), new Framer(HOP)];
  private readonly windows = [new Float64Array(WINDOW), new Float64Array(WINDOW)];
  /**
   * Recent spectra of the reference (the played sound) and of the microphone, newest first, as interleaved complex
   * numbers.
   */
  private readonly reference: Float64Array[] = Array.from(
    { length: MOST_LAG + TAPS + WARM_UP_HOPS },
    () => new Float64Array(2 * WINDOW),
  );
  private readonly microphone: Float64Array[] = [];
  /** The decaying power of the echo in each bin. */
  private readonly echoPower = new Float64Array(BINS);
  private delay = new EchoDelay(MOST_LAG, BINS);
  private filter?: { firstLag: number; echo: EchoFilter };
  private overlap?: Float64Array;

  /** Restarts delay estimation. Call it for each sound, because the player's latency differs from run to run. */
  expectNewDelay(): void {
    [this.delay, this.filter] = [new EchoDelay(MOST_LAG, BINS), undefined];
    this.microphone.length = 0;
  }

  /** Returns the microphone audio without the echo, up to one window late. Both arguments must have the same length. */
  push(microphone: Int16Array, reference: Int16Array): Int16Array {
    const references = [...this.blockers[1].push(reference)];
    return joinSamples([...this.blockers[0].push(microphone)].map((hop, at) => this.step(hop, references[at])));
  }

  /** Returns the buffered microphone samples, unprocessed. */
  flush(): Int16Array {
    return joinSamples([Int16Array.from(this.overlap ? this.windows[0].subarray(HOP) : []), this.blockers[0].flush()]);
  }

  private step(...hops: Int16Array[]): Int16Array {
    const [microphone, reference] = hops.map((hop, at) => this.spectrumOf(hop, this.windows[at]));
    this.reference.unshift(reference);
    this.reference.pop();
    if (this.microphone.unshift(microphone) > WARM_UP_HOPS) this.microphone.pop();
    const lag = this.delay.push(microphone, this.reference);
    if (lag !== undefined) this.trackDelay(lag);
    const cleaned = microphone.slice();
    if (this.filter)
      this.suppress(cleaned, this.filter.echo.push(microphone, this.reference.slice(this.filter.firstLag)));
    return this.samplesOf(cleaned);
  }

  /** Replaces the filter if the delay has moved away from its first taps, and trains the new one on the recent hops. */
  private trackDelay(lag: number): void {
    const offset = lag - (this.filter?.firstLag ?? Number.NEGATIVE_INFINITY);
    if (offset >= Math.min(1, lag) && offset <= 2) return;
    this.filter = { firstLag: Math.max(0, lag - 1), echo: new EchoFilter(TAPS, BINS) };
    for (let age = this.microphone.length - 1; age > 0; age--)
      this.filter.echo.push(this.microphone[age], this.reference.slice(this.filter.firstLag + age));
  }

  private spectrumOf(hop: Int16Array, window: Float64Array): Float64Array {
    window.copyWithin(0, HOP).set(hop, HOP);
    const spectrum = new Float64Array(2 * WINDOW);
    this.fft.realTransform(
      spectrum,
      window.map((sample, at) => sample * ROOT_HANN[at]),
    );
    return spectrum;
  }

  private samplesOf(spectrum: Float64Array): Int16Array {
    const complex = new Float64Array(2 * WINDOW);
    this.fft.completeSpectrum(spectrum);
    this.fft.inverseTransform(complex, spectrum);
    const window = ROOT_HANN.map((weight, at) => weight * complex[2 * at]);
    const samples = Int16Array.from(this.overlap ?? [], (earlier, at) => toSample(earlier + window[at]));
    this.overlap = window.subarray(HOP);
    return samples;
  }

  /** Subtracts the estimated echo, and attenuates the bins in which residual echo dominates. */
  private suppress(spectrum: Float64Array, echo: Float64Array): void {
    for (let bin = 0, at = 0; bin < BINS; bin++, at += 2) {
      const [real, imaginary] = [spectrum[at] - echo[at], spectrum[at + 1] - echo[at + 1]];
      const power = real ** 2 + imaginary ** 2 + 1e-9;
      this.echoPower[bin] = Math.max(DECAY * this.echoPower[bin], echo[at] ** 2 + echo[at + 1] ** 2);
      const gain = Math.max(LEAST_GAIN, power / (power + RESIDUAL_SHARE * this.echoPower[bin]));
      spectrum[at] = gain * real;
      spectrum[at + 1] = gain * imaginary;
    }
  }
}
