const MAX_GAIN = 20;
const SMOOTHING_BANDS = 4;
const PEAK_DECAY = 0.85;

/** Tracks a level, falling quickly and rising slowly, so that the result stays near the level's minima. */
function lowerEnvelope(envelope: number, level: number): number {
  return envelope + (level >= envelope ? 0.005 : 0.5) * (level - envelope);
}

/**
 * Removes steady noise and reverberation tails from mel energies (after Kim and Stern's PNCC).
 * Do not tune the constants: the acoustic model was trained with exactly this filter.
 */
export class NoiseSubtraction {
  private bands?: { power: number; noise: number; floor: number; peak: number; gain: number }[];

  apply(energies: Float64Array): void {
    this.bands ??= Array.from(energies, (power) => {
      return { power, noise: power / MAX_GAIN, floor: power / MAX_GAIN, peak: 0.5, gain: 0.5 };
    });
    const { bands } = this;
    for (let index = 0; index < bands.length; index++) {
      const band = bands[index];
      band.power = 0.7 * band.power + 0.3 * energies[index];
      band.noise = lowerEnvelope(band.noise, band.power);
      const signal = Math.max(band.power - band.noise, 1);
      band.floor = lowerEnvelope(band.floor, signal);
      band.peak *= PEAK_DECAY;
      const unmasked = signal < PEAK_DECAY * band.peak ? 0.2 * band.peak : signal;
      band.peak = Math.max(band.peak, signal);
      band.gain = Math.max(1 / MAX_GAIN, Math.min(MAX_GAIN, Math.max(unmasked, band.floor) / band.power));
    }
    for (let index = 0; index < bands.length; index++) {
      const first = Math.max(0, index - SMOOTHING_BANDS);
      const last = Math.min(bands.length - 1, index + SMOOTHING_BANDS);
      let gains = 0;
      for (let near = first; near <= last; near++) gains += bands[near].gain;
      energies[index] *= gains / (last - first + 1);
    }
  }
}
