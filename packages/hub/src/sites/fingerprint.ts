import { FRAME_SAMPLES, Framer } from "#shared/audio/pcm";
import { SpectrumStream } from "#shared/sphinx/cepstra";
import { dynamicsOf, LevelMeter } from "#shared/vad/level";

/** In bins of 31 Hz. The low bands are narrow enough to tell the harmonics of one voice from those of another. */
const BAND_EDGES = [5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 28, 31, 35, 40, 46, 53, 61, 70, 82, 96, 112, 130];
const BANDS = BAND_EDGES.length - 1;
const FRAMES_A_STEP = 2;
/** An onset is a band's rise in energy over this many steps. */
const RISE_STEPS = 3;
/** In each band, only what is this close to its peak counts, in nats. The rest is the room's own noise. */
const DEPTH = 4;

/**
 * An audio fingerprint of one room's command, to tell whether another room heard the same utterance. It keeps the
 * onsets in each frequency band, which change little from room to room.
 */
export class Fingerprint {
  private readonly unread: Int16Array[] = [];
  private readonly framer = new Framer(FRAME_SAMPLES);
  private readonly meter = new LevelMeter();
  private readonly levels: number[] = [];
  private readonly energies: Float32Array[] = [];
  private spectra?: SpectrumStream;
  private rises?: Float32Array;

  /** Only stores the audio. It is analysed on demand, when there is another room to compare with. */
  push(samples: Int16Array): void {
    this.unread.push(samples);
  }

  get frameCount(): number {
    this.read();
    return this.levels.length;
  }

  /**
   * How well the room heard, in dB: the mean of peak level and signal-to-noise ratio. Level alone would favour the
   * microphone with the most gain, and the ratio alone the quietest room.
   */
  get quality(): number {
    if (this.frameCount === 0) return 0;
    const { floor, peak } = dynamicsOf(this.levels);
    return peak - floor / 2;
  }

  /** The peak cross-correlation of two fingerprints: near 1 for the same utterance, and near 0 for different ones. */
  similarity(other: Fingerprint): number {
    if (this.frameCount === 0 || other.frameCount === 0) return 0;
    const [own, others] = [this.onsets(), other.onsets()];
    const sums = new Float32Array((own.length + others.length) / BANDS);
    const otherSteps = stepsWithOnsets(others);
    for (const step of stepsWithOnsets(own)) {
      for (const otherStep of otherSteps) {
        let sum = 0;
        for (let band = 0; band < BANDS; band++) sum += own[step + band] * others[otherStep + band];
        sums[(own.length + otherStep - step) / BANDS] += sum;
      }
    }
    return sums.reduce((best, sum) => Math.max(best, sum), 0);
  }

  private read(): void {
    for (const samples of this.unread.splice(0)) {
      this.spectra ??= new SpectrumStream();
      this.rises = undefined;
      for (const frame of this.framer.push(samples)) {
        if (this.levels.push(this.meter.measure(frame)) % FRAMES_A_STEP === 0)
          this.energies.push(bandsOf(this.spectra.push(frame)));
        else this.spectra.skip(frame);
      }
    }
  }

  /** The onsets by step and band, as a unit vector. Echo smears the ends of sounds, but leaves their onsets. */
  private onsets(): Float32Array {
    this.read();
    if (this.rises) return this.rises;
    const { energies } = this;
    const rises = new Float32Array(energies.length * BANDS);
    for (let band = 0; band < BANDS; band++) {
      const least = energies.reduce((peak, step) => Math.max(peak, step[band]), 0) - DEPTH;
      for (let step = RISE_STEPS; step < energies.length; step++) {
        const before = Math.max(least, energies[step - RISE_STEPS][band], energies[step - RISE_STEPS + 1][band]);
        rises[step * BANDS + band] = Math.max(0, energies[step][band] - before);
      }
    }
    // Subtract each step's mean. Any speech has onsets, so only their spread over the bands identifies an utterance.
    for (let start = 0; start < rises.length; start += BANDS) {
      const step = rises.subarray(start, start + BANDS);
      const mean = step.reduce((sum, rise) => sum + rise) / BANDS;
      for (let band = 0; band < BANDS; band++) step[band] -= mean;
    }
    const length = Math.sqrt(rises.reduce((sum, rise) => sum + rise * rise, 0)) || 1;
    this.rises = rises.map((rise) => rise / length);
    return this.rises;
  }
}

/** The offsets of the steps that have an onset. Most steps have none, and can be skipped in the correlation. */
function stepsWithOnsets(rises: Float32Array): number[] {
  const starts: number[] = [];
  for (let start = 0; start < rises.length; start += BANDS)
    if (rises[start] !== 0 || rises[start + 1] !== 0) starts.push(start);
  return starts;
}

function bandsOf(spectrum: Float64Array): Float32Array {
  const bands = new Float32Array(BANDS);
  for (let band = 0; band < BANDS; band++) {
    let energy = 1;
    for (let bin = BAND_EDGES[band]; bin < BAND_EDGES[band + 1]; bin++) energy += spectrum[bin];
    bands[band] = Math.log(energy);
  }
  return bands;
}
