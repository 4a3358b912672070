/** The power spectrum of a real signal, by a complex FFT of half its length. */
export class PowerSpectrum {
  /** Write the signal here before calling `compute`, which leaves it unchanged. */
  readonly input: Float64Array;
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  private readonly reversed: Uint16Array;
  private readonly power: Float64Array;

  constructor(private readonly size: number) {
    const half = size / 2;
    this.input = new Float64Array(size);
    this.real = new Float64Array(half);
    this.imaginary = new Float64Array(half);
    this.power = new Float64Array(half);
    this.cosines = Float64Array.from({ length: half }, (_, index) => Math.cos((2 * Math.PI * index) / size));
    this.sines = Float64Array.from({ length: half }, (_, index) => -Math.sin((2 * Math.PI * index) / size));
    this.reversed = new Uint16Array(half);
    for (let index = 1; index < half; index++) {
      this.reversed[index] = (this.reversed[index >> 1] >> 1) | ((index & 1) * (half >> 1));
    }
  }

  /** The bins below half the sample rate. The array is reused by the next call. */
  compute(): Float64Array {
    const { real, imaginary, cosines, sines, input, reversed, power, size } = this;
    const half = size / 2;
    for (let index = 0; index < half; index++) {
      real[reversed[index]] = input[2 * index];
      imaginary[reversed[index]] = input[2 * index + 1];
    }
    for (let span = 1; span < half; span *= 2) {
      const stride = half / span;
      for (let offset = 0; offset < span; offset++) {
        const cosine = cosines[offset * stride];
        const sine = sines[offset * stride];
        for (let a = offset; a < half; a += 2 * span) {
          const b = a + span;
          const re = real[b] * cosine - imaginary[b] * sine;
          const im = real[b] * sine + imaginary[b] * cosine;
          real[b] = real[a] - re;
          imaginary[b] = imaginary[a] - im;
          real[a] += re;
          imaginary[a] += im;
        }
      }
    }
    for (let bin = 0; bin < half; bin++) {
      const mirror = (half - bin) & (half - 1);
      const oddRe = imaginary[bin] + imaginary[mirror];
      const oddIm = real[mirror] - real[bin];
      const re = real[bin] + real[mirror] + oddRe * cosines[bin] - oddIm * sines[bin];
      const im = imaginary[bin] - imaginary[mirror] + oddRe * sines[bin] + oddIm * cosines[bin];
      power[bin] = 0.25 * (re * re + im * im);
    }
    return power;
  }
}
