import { BANDS, MelBands } from "../audio/mel-bands.js";
import { packageFile } from "../base/package-file.js";
import { Layer, sigmoid } from "../models/layers.js";
import { Safetensors } from "../models/safetensors.js";

const WIDTH = 48;

/** The detector's output for one step, from past audio only. */
export interface StepEstimate {
  /** In dB. */
  level: number;
  /** The probabilities that the loudest voice so far is speaking, and that any voice is. */
  loudestVoice: number;
  anyVoice: number;
}

type Gru = Record<"input" | "state", Layer>;
type Weights = Record<"input" | "live" | "hindsight", Layer> & Record<"forwards" | "backwards", Gru>;

let loaded: Weights | undefined;

function loadWeights(): Weights {
  const file = new Safetensors(packageFile("assets/models/speech-detector.safetensors"));
  const layer = (name: string, part = ""): Layer =>
    new Layer(file.read(`${name}.weight${part}`), file.read(`${name}.bias${part}`));
  const gru = (name: string): Gru => ({ input: layer(name, "_ih_l0"), state: layer(name, "_hh_l0") });
  const [input, live, hindsight] = ["input", "live", "hindsight"].map((name) => layer(name));
  const weights = { input, live, hindsight, forwards: gru("forwards"), backwards: gru("backwards") };
  file.close();
  return weights;
}

/**
 * A neural voice activity detector that separates a command from noise, reverberation and quieter speech such as a
 * television's. It is a small recurrent network, trained by `training/speech_detector`.
 */
export class SpeechDetector {
  private readonly weights: Weights;
  private readonly melBands = new MelBands();
  private readonly steps: { past: Float32Array; gates: Float32Array; peak: number }[] = [];
  private bands?: Float32Array;

  constructor() {
    loaded ??= loadWeights();
    this.weights = loaded;
  }

  /** Returns a result once every STEP_FRAMES frames, and undefined in between. */
  push(frame: Int16Array): StepEstimate | undefined {
    const power = this.melBands.push(frame);
    if (!power) return undefined;
    const { weights } = this;
    const last = this.steps.at(-1);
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
    const input = weights.input.apply(features).map((value) => Math.max(0, value));
    const past = advance(weights.forwards, weights.forwards.input.apply(input), last?.past ?? new Float32Array(WIDTH));
    this.steps.push({ past, peak, gates: weights.backwards.input.apply(input, past, new Float32Array(1)) });
    this.bands = bands;
    const [loudestVoice, anyVoice] = weights.live.apply(past).map(sigmoid);
    return { level: 10 * level, loudestVoice, anyVoice };
  }

  /**
   * The backward pass: for each step from last to first, the probability that it is part of the command, given all
   * audio.
   */
  *backwardPass(): Generator<number> {
    const { steps } = this;
    const { backwards, hindsight } = this.weights;
    let future: Float32Array = new Float32Array(WIDTH);
    for (let step = steps.length - 1; step >= 0; step--) {
      const { past, gates, peak } = steps[step];
      // The rise of the peak level is the only input that depends on later audio. Its weight is the last of each row.
      const rise = Math.min(4, steps[steps.length - 1].peak - peak);
      const raised = gates.map((gate, row) => gate + rise * backwards.input.weights[(row + 1) * (2 * WIDTH + 1) - 1]);
      future = advance(backwards, raised, future);
      yield sigmoid(hindsight.apply(past, future)[0]);
    }
  }
}

/** One step of a gated recurrent unit (GRU). `gates` is the input, already multiplied by the input weights. */
function advance(gru: Gru, gates: Float32Array, state: Float32Array): Float32Array {
  const own = gru.state.apply(state);
  return state.map((value, at) => {
    const reset = sigmoid(gates[at] + own[at]);
    const kept = sigmoid(gates[WIDTH + at] + own[WIDTH + at]);
    return kept * value + (1 - kept) * Math.tanh(gates[2 * WIDTH + at] + reset * own[2 * WIDTH + at]);
  });
}
