import { readFileSync } from "node:fs";
import { packageFile } from "../package-file.js";
import { CEPSTRUM_LENGTH } from "./cepstra.js";
import { FEATURE_LENGTH } from "./features.js";
import type { AcousticModel } from "./model.js";

const STREAMS = FEATURE_LENGTH / CEPSTRUM_LENGTH;
const VARIANCE_FLOOR = 1e-4;
/** Gaussians this far below their codebook's best add too little to a mixture to be worth summing. */
const GAUSSIAN_BEAM = 4;
/** One step of a quantised mixture weight: Sphinx logs are to base 1.0001, shifted by 10 bits. */
const WEIGHT_STEP = 1024 * Math.log(1.0001);
/** The kernel keeps its own constants at the bottom of the memory. */
const KERNEL_FLOATS = 1024;

type ScoreCodebook = (...args: number[]) => number;

/** Offsets and sizes count floats. */
interface Codebook {
  gaussians: number;
  weights: number;
  firstSlot: number;
  slots: number;
}

/** Scores a frame of features against every senone of the model. It keeps no state between frames. */
export class SenoneScorer {
  /** The latest frame's log likelihoods. A senone's place in it is its slot. */
  readonly scores: Float32Array;
  /** The best of `scores` for each phone. */
  readonly phoneScores: Float32Array;
  readonly slotOfSenone: Uint16Array;
  private readonly codebooks: Codebook[] = [];
  private readonly features: Float32Array;
  private readonly scratch: number;
  private readonly scoreCodebook: ScoreCodebook;

  constructor(readonly model: AcousticModel) {
    const { definition, gaussiansPerCodebook } = model;
    const senonesByPhone = definition.phones.map((): number[] => []);
    definition.senonePhones().forEach((phone, senone) => void senonesByPhone[phone].push(senone));

    let used = KERNEL_FLOATS;
    const reserve = (floats: number): number => {
      used += roundUpToVector(floats);
      return used - roundUpToVector(floats);
    };
    let slotCount = 0;
    this.slotOfSenone = new Uint16Array(definition.senoneCount);
    for (const senones of senonesByPhone) {
      const slots = roundUpToVector(senones.length);
      const gaussians = reserve(STREAMS * gaussiansPerCodebook * (1 + 2 * CEPSTRUM_LENGTH));
      const weights = reserve(STREAMS * gaussiansPerCodebook * slots);
      this.codebooks.push({ gaussians, weights, firstSlot: slotCount, slots });
      for (const [index, senone] of senones.entries()) this.slotOfSenone[senone] = slotCount + index;
      slotCount += slots;
    }
    const featuresAt = reserve(FEATURE_LENGTH);
    const scoresAt = reserve(slotCount);
    this.scratch = reserve(gaussiansPerCodebook + slotCount);

    const memory = new WebAssembly.Memory({ initial: Math.ceil((used * 4) / 65536) });
    const kernel = new WebAssembly.Module(readFileSync(packageFile("dist/scoring.wasm")));
    this.scoreCodebook = new WebAssembly.Instance(kernel, { env: { memory } }).exports.scoreCodebook as ScoreCodebook;
    const heap = new Float32Array(memory.buffer);
    this.features = heap.subarray(featuresAt, featuresAt + FEATURE_LENGTH);
    this.scores = heap.subarray(scoresAt, scoresAt + slotCount);
    this.phoneScores = new Float32Array(definition.phones.length);
    for (const [phone, codebook] of this.codebooks.entries()) {
      layOutGaussians(model, phone, heap.subarray(codebook.gaussians));
      layOutWeights(model, senonesByPhone[phone], codebook.slots, heap.subarray(codebook.weights));
    }
  }

  /** Fills `scores` and `phoneScores`, and returns the best score. */
  score(features: Float32Array): number {
    this.features.set(features);
    let best = Number.NEGATIVE_INFINITY;
    for (let phone = 0; phone < this.codebooks.length; phone++) {
      const { gaussians, weights, firstSlot, slots } = this.codebooks[phone];
      this.phoneScores[phone] = this.scoreCodebook(
        gaussians * 4,
        this.model.gaussiansPerCodebook,
        this.features.byteOffset,
        STREAMS,
        CEPSTRUM_LENGTH,
        weights * 4,
        slots,
        GAUSSIAN_BEAM,
        this.scratch * 4,
        this.scores.byteOffset + firstSlot * 4,
      );
      best = Math.max(best, this.phoneScores[phone]);
    }
    return best;
  }
}

function roundUpToVector(floats: number): number {
  return (floats + 3) & ~3;
}

function layOutGaussians(model: AcousticModel, phone: number, out: Float32Array): void {
  const count = STREAMS * model.gaussiansPerCodebook;
  for (let gaussian = 0; gaussian < count; gaussian++) {
    const lane = (gaussian >> 2) * 4 * (1 + 2 * CEPSTRUM_LENGTH) + (gaussian & 3);
    const source = (phone * count + gaussian) * CEPSTRUM_LENGTH;
    let volume = 1;
    for (let dimension = 0; dimension < CEPSTRUM_LENGTH; dimension++) {
      const variance = Math.max(model.variances[source + dimension], VARIANCE_FLOOR);
      const scale = Math.sqrt(0.5 / variance);
      out[lane + 4 + 8 * dimension] = scale;
      out[lane + 8 + 8 * dimension] = scale * model.means[source + dimension];
      volume *= 2 * Math.PI * variance;
    }
    out[lane] = -0.5 * Math.log(volume);
  }
}

const WEIGHT_OF_BYTE = Float32Array.from({ length: 256 }, (_, byte) => Math.exp(-byte * WEIGHT_STEP));

function layOutWeights(model: AcousticModel, senones: number[], slots: number, out: Float32Array): void {
  for (let gaussian = 0; gaussian < STREAMS * model.gaussiansPerCodebook; gaussian++) {
    const row = gaussian * model.definition.senoneCount;
    for (let index = 0; index < senones.length; index++) {
      out[gaussian * slots + index] = WEIGHT_OF_BYTE[model.mixtureWeights[row + senones[index]]];
    }
  }
}
