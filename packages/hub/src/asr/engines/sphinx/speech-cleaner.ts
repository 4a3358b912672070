import FFT from "fft.js";
import { BAND_EDGES, BANDS, MelBands, STEP_FRAMES, WINDOW } from "#shared/audio/mel-bands";
import { FRAME_SAMPLES, Framer, toSample } from "#shared/audio/pcm";
import { packageFile } from "#shared/base/package-file";
import { Layer } from "#shared/models/layers";
import { Safetensors } from "#shared/models/safetensors";

/** The dilation of each convolution layer: it reads the current step, and the steps this far before and after. */
const DILATIONS = [1, 1, 2, 4, 8, 1, 2, 4];
const STEP_SAMPLES = STEP_FRAMES * FRAME_SAMPLES;
const HOP = WINDOW / 4;
const HANN = Float64Array.from({ length: WINDOW }, (_, at) => Math.sin((Math.PI * at) / WINDOW) ** 2);
/** The sum of the squared overlapping windows, by which overlap-add is normalised. */
const OVERLAP = (3 / 8) * (WINDOW / HOP);
/** The fractional band index of each FFT bin, for interpolating the gains. */
const BAND_OF_BIN = Array.from({ length: WINDOW / 2 + 1 }, (_, bin) => {
  const band = BAND_EDGES.findLastIndex((edge) => edge <= bin);
  if (band < 1 || band >= BANDS) return band < 1 ? 0 : BANDS - 1;
  return band - 1 + (bin - BAND_EDGES[band]) / (BAND_EDGES[band + 1] - BAND_EDGES[band]);
});

let loaded: { layers: Layer[]; output: Layer; fft: FFT } | undefined;

function load(): NonNullable<typeof loaded> {
  const file = new Safetensors(packageFile("assets/models/speech-cleaner.safetensors"));
  const layer = (name: string): Layer => new Layer(file.read(`${name}.weight`), file.read(`${name}.bias`));
  const weights = { layers: DILATIONS.map((_, at) => layer(`layers.${at}`)), output: layer("output") };
  file.close();
  return { ...weights, fft: new FFT(WINDOW) };
}

/**
 * Suppresses echo and noise, which the Sphinx model was not trained on. A small network, trained by
 * `training/speech_cleaner`, predicts a gain for each mel band and time step.
 */
export function cleanedSpeech(samples: Int16Array): Int16Array {
  loaded ??= load();
  const { layers, output } = loaded;
  let states = featuresOf(samples);
  if (states.length === 0) return samples;
  for (const [index, dilation] of DILATIONS.entries()) {
    const [inputs, beyond] = [states, new Float32Array(states[0].length)];
    states = inputs.map((state, step) =>
      layers[index]
        .apply(inputs[step - dilation] ?? beyond, state, inputs[step + dilation] ?? beyond)
        .map((value, at) => Math.max(0, value) + (index > 0 ? state[at] : 0)),
    );
  }
  const gains = states.map((state) => output.apply(state).map((level) => 10 ** (level / 2)));
  return withGains(samples, gains, loaded.fft);
}

/** The network's input: each band's log level, once relative to its peak and once to its noise floor. */
function featuresOf(samples: Int16Array): Float32Array[] {
  const bands = new MelBands();
  const powers = [...new Framer(FRAME_SAMPLES).push(samples)].flatMap((frame) => bands.push(frame) ?? []);
  const least = 1e-7 * powers.reduce((peak, power) => Math.max(peak, ...power), 0);
  const features = powers.map(() => new Float32Array(2 * BANDS));
  for (let band = 0; band < BANDS; band++) {
    const levels = Float32Array.from(powers, (power) => Math.log10(power[band] + least));
    const ranked = levels.toSorted();
    const zeros = [ranked[ranked.length - 1] - 2, ranked[Math.floor(ranked.length / 10)] + 1];
    for (const [step, level] of levels.entries())
      for (const [half, zero] of zeros.entries())
        features[step][half * BANDS + band] = Math.max(-3, Math.min(3, level - zero));
  }
  return features;
}

function withGains(samples: Int16Array, gains: Float32Array[], fft: FFT): Int16Array {
  const result = new Float32Array(samples.length);
  const [window, spectrum, complex] = [1, 2, 2].map((times) => new Float64Array(times * WINDOW));
  for (let end = HOP; end < samples.length + WINDOW; end += HOP) {
    const start = end - WINDOW;
    for (let at = 0; at < WINDOW; at++) window[at] = HANN[at] * (samples[start + at] ?? 0);
    fft.realTransform(spectrum, window);
    const step = Math.max(0, Math.min(gains.length - 1, end / STEP_SAMPLES - 1));
    const [earlier, later] = [gains[Math.floor(step)], gains[Math.ceil(step)]];
    const now = earlier.map((gain, band) => between(gain, later[band], step));
    for (const [bin, band] of BAND_OF_BIN.entries()) {
      const gain = between(now[Math.floor(band)], now[Math.ceil(band)], band);
      spectrum[2 * bin] *= gain;
      spectrum[2 * bin + 1] *= gain;
    }
    fft.completeSpectrum(spectrum);
    fft.inverseTransform(complex, spectrum);
    for (let at = Math.max(0, -start); at < Math.min(WINDOW, samples.length - start); at++)
      result[start + at] += (HANN[at] * complex[2 * at]) / OVERLAP;
  }
  // A gain may be above 1, so scale the result down if it would clip.
  const scale = 32767 / result.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 32767);
  return samples.map((_, at) => toSample(scale * result[at]));
}

/** Linear interpolation by the fractional part of `place`. */
function between(from: number, to: number, place: number): number {
  return from + (to - from) * (place % 1);
}
