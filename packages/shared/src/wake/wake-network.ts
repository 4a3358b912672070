import { BANDS } from "../audio/mel-bands.js";
import { packageFile } from "../base/package-file.js";
import { Layer } from "../models/layers.js";
import { Safetensors } from "../models/safetensors.js";

/** Each layer's dilation d. A layer reads the current step and the steps d and 2d before it. */
const DILATIONS = [1, 1, 2, 4, 8, 1, 2, 4, 8, 4];
/** Levels are relative to the peak of this many steps, so that a microphone's gain makes no difference. */
const PEAK_STEPS = 40;

interface WakeWeights {
  layers: Layer[];
  output: Layer;
}

/** The network's output for one step. */
export interface WakeEstimate {
  /** The log odds that the word has just been said. */
  odds: number;
  /** The estimated steps since the word's end, and the word's length in steps. */
  stepsSince: number;
  steps: number;
}

let loaded: WakeWeights | undefined;

function loadWeights(): WakeWeights {
  const file = new Safetensors(packageFile("assets/models/computer.safetensors"));
  const layer = (name: string): Layer => new Layer(file.read(`${name}.weight`), file.read(`${name}.bias`));
  const weights = { layers: DILATIONS.map((_, at) => layer(`layers.${at}`)), output: layer("output") };
  file.close();
  return weights;
}

/** A convolutional network that detects one word in the last 1.4 s of audio. It is trained by `training/wake_word`. */
export class WakeNetwork {
  private readonly weights: WakeWeights;
  /** The latest inputs of each layer. */
  private readonly inputs = DILATIONS.map((): Float32Array[] => []);
  private readonly levels: number[] = [];
  private peak?: number;

  constructor() {
    loaded ??= loadWeights();
    this.weights = loaded;
  }

  push(power: Float32Array): WakeEstimate {
    let state = this.featuresOf(power);
    for (const [index, dilation] of DILATIONS.entries()) {
      const inputs = this.inputs[index];
      while (inputs.length < 2 * dilation) inputs.push(new Float32Array(state.length));
      const output = this.weights.layers[index].apply(inputs[0], inputs[dilation], state);
      inputs.shift();
      inputs.push(state);
      for (let at = 0; at < output.length; at++) output[at] = Math.max(0, output[at]) + (index > 0 ? state[at] : 0);
      state = output;
    }
    const [odds, since, length] = this.weights.output.apply(state);
    return { odds, stepsSince: 10 * since, steps: 10 * length };
  }

  private featuresOf(power: Float32Array): Float32Array {
    if (this.levels.push(Math.log10(power.reduce((sum, each) => sum + each))) > PEAK_STEPS) this.levels.shift();
    const peak = Math.max(...this.levels);
    const features = new Float32Array(BANDS + 1);
    for (let band = 0; band < BANDS; band++) features[band] = Math.max(-6, Math.log10(power[band]) - peak) / 1.5 + 2;
    features[BANDS] = Math.max(-2, Math.min(2, peak - (this.peak ?? peak)));
    this.peak = peak;
    return features;
  }
}
