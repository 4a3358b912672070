import { FRAME_SAMPLES, SAMPLE_RATE } from "../audio/pcm.js";
import { PowerSpectrum } from "../audio/spectrum.js";
import { Safetensors } from "../models/safetensors.js";
import { packageFile } from "../package-file.js";

/** The detector takes one step for so many frames. */
export const STEP_FRAMES = 2;
const [WINDOW, BANDS, WIDTH] = [512, 32, 48];
/** The power of one step of a 16-bit sample, in a band. */
const LEAST_POWER = 1e-3;

const HANN = Float64Array.from(
  { length: WINDOW },
  (_, at) => (0.5 - 0.5 * Math.cos((2 * Math.PI * at) / WINDOW)) / WINDOW,
);
const BAND_EDGES = Array.from({ length: BANDS + 2 }, (_, index) => {
  const [low, high] = [100, 7000].map((hertz) => Math.log1p(hertz / 700));
  return (700 * Math.expm1(low + ((high - low) * index) / (BANDS + 1)) * WINDOW) / SAMPLE_RATE;
});

/** What is known of a step as soon as it is over. */
export interface StepVerdict {
  /** In dB. */
  level: number;
  /** How likely it is that the loudest voice so far is speaking, and that any is. */
  loudestVoice: number;
  anyVoice: number;
}

type Layer = { weights: Float32Array; bias: Float32Array };
type Gru = Record<"input" | "state", Layer>;
type Weights = Record<"input" | "live" | "hindsight", Layer> & Record<"forwards" | "backwards", Gru>;

let loaded: Weights | undefined;

function loadWeights(): Weights {
  const file = new Safetensors(packageFile("assets/models/speech-detector.safetensors"));
  const layer = (name: string, part = ""): Layer => ({
    weights: file.read(`${name}.weight${part}`),
    bias: file.read(`${name}.bias${part}`),
  });
  const gru = (name: string): Gru => ({ input: layer(name, "_ih_l0"), state: layer(name, "_hh_l0") });
  const [input, live, hindsight] = ["input", "live", "hindsight"].map((name) => layer(name));
  const weights = { input, live, hindsight, forwards: gru("forwards"), backwards: gru("backwards") };
  file.close();
  return weights;
}

/**
 * Tells the voice that gives a command from noise, from its own echo, and from quieter talk such as a television's.
 * It is a small recurrent network, trained by `training/speech_detector`.
 */
export class SpeechDetector {
  private readonly weights: Weights;
  private readonly spectrum = new PowerSpectrum(WINDOW);
  private readonly window = new Float32Array(WINDOW);
  private readonly steps: { past: Float32Array; gates: Float32Array; peak: number }[] = [];
  private bands?: Float32Array;
  private frames = 0;

  constructor() {
    loaded ??= loadWeights();
    this.weights = loaded;
  }

  /** A verdict after each whole step. */
  push(frame: Int16Array): StepVerdict | undefined {
    this.window.copyWithin(0, FRAME_SAMPLES).set(frame, WINDOW - FRAME_SAMPLES);
    if (++this.frames % STEP_FRAMES !== 0) return undefined;
    const { weights } = this;
    const last = this.steps.at(-1);
    const power = this.bandPowers();
    const bands = power.map(Math.log10);
    const earlier = this.bands ?? bands;
    const level = Math.log10(power.reduce((sum, each) => sum + each));
    const peak = Math.max(last?.peak ?? level, level);
    const features = new Float32Array(2 * BANDS + 1);
    for (let band = 0; band < BANDS; band++) {
      features[band] = Math.max(-7, bands[band] - peak) / 1.5 + 2;
      features[BANDS + band] = Math.max(-2, Math.min(2, bands[band] - earlier[band]));
    }
    features[2 * BANDS] = Math.min(2, peak - (last?.peak ?? peak));
    const input = apply(weights.input, features).map((value) => Math.max(0, value));
    const past = advance(weights.forwards, apply(weights.forwards.input, input), last?.past ?? new Float32Array(WIDTH));
    this.steps.push({ past, peak, gates: apply(weights.backwards.input, joined(input, past, new Float32Array(1))) });
    this.bands = bands;
    const [loudestVoice, anyVoice] = apply(weights.live, past).map(sigmoid);
    return { level: 10 * level, loudestVoice, anyVoice };
  }

  /** For each step, from the last to the first: how likely it is to hold the command, now that the rest is known. */
  *inHindsight(): Generator<number> {
    const { steps } = this;
    const { backwards, hindsight } = this.weights;
    let future: Float32Array = new Float32Array(WIDTH);
    for (let step = steps.length - 1; step >= 0; step--) {
      const { past, gates, peak } = steps[step];
      // This is the only input that later audio changes, and the last of each row.
      const rise = Math.min(4, steps[steps.length - 1].peak - peak);
      const raised = gates.map((gate, row) => gate + rise * backwards.input.weights[(row + 1) * (2 * WIDTH + 1) - 1]);
      future = advance(backwards, raised, future);
      yield sigmoid(apply(hindsight, joined(past, future))[0]);
    }
  }

  private bandPowers(): Float32Array {
    for (let at = 0; at < WINDOW; at++) this.spectrum.input[at] = this.window[at] * HANN[at];
    const power = this.spectrum.compute();
    return Float32Array.from({ length: BANDS }, (_, band) => {
      const [low, middle, high] = BAND_EDGES.slice(band, band + 3);
      let sum = LEAST_POWER;
      for (let bin = Math.ceil(low); bin < high; bin++)
        sum += power[bin] * Math.min((bin - low) / (middle - low), (high - bin) / (high - middle));
      return sum;
    });
  }
}

function apply({ weights, bias }: Layer, input: Float32Array): Float32Array {
  const output = new Float32Array(bias.length);
  for (let row = 0, at = 0; row < output.length; row++) {
    let sum = bias[row];
    for (let column = 0; column < input.length; column++) sum += weights[at++] * input[column];
    output[row] = sum;
  }
  return output;
}

/** One step of a gated recurrent unit, whose input has already been weighed. */
function advance(gru: Gru, gates: Float32Array, state: Float32Array): Float32Array {
  const own = apply(gru.state, state);
  return state.map((value, at) => {
    const reset = sigmoid(gates[at] + own[at]);
    const kept = sigmoid(gates[WIDTH + at] + own[WIDTH + at]);
    return kept * value + (1 - kept) * Math.tanh(gates[2 * WIDTH + at] + reset * own[2 * WIDTH + at]);
  });
}

function joined(...parts: Float32Array[]): Float32Array {
  const whole = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

function sigmoid(value: number): number {
  return 1 / (1 + Math.exp(-value));
}
