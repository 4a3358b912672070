import { readFileSync } from "node:fs";
import { packageFile } from "../base/package-file.js";
import { CEPSTRUM_LENGTH } from "./cepstra.js";
import { FEATURE_LENGTH } from "./features.js";
import { type AcousticModel, LOG_STEP } from "./model.js";

const STREAMS = FEATURE_LENGTH / CEPSTRUM_LENGTH;
/** Gaussians that score this many steps of LOG_STEP below their codebook's best are left out of its mixtures. */
const GAUSSIAN_BEAM = 40;

// The kernel's fixed-point scales: units per nat, per feature and per squared feature.
const [COST_SCALE, FEATURE_SCALE, SQUARE_SCALE] = [2 ** 13 / LOG_STEP, 256, 2];
const LARGEST_FEATURE = 127;
/** Smaller variances would overflow the fixed point. They occur only in a few Gaussians fitted to digital silence. */
const VARIANCE_FLOOR = 2;
const BLOCK_BYTES = 16 * (1 + CEPSTRUM_LENGTH);

export interface ScoredFrame {
  /** The log likelihood under the senone that fits best. */
  best: number;
  /** For each senone, how far its log likelihood is below `best`, in steps of LOG_STEP. */
  scoreGaps: Uint8Array;
  /** The same for the best senone of each phone. */
  phoneScoreGaps: Uint8Array;
}

type Kernel = Record<"addStream" | "leastTotals" | "gatherScoreGaps", (...args: number[]) => number>;

/** Scores a frame of features against every senone of the model. It keeps no state between frames. */
export class SenoneScorer {
  private readonly kernel: Kernel;
  private readonly streams: { gaussians: Int16Array; weights: Uint8Array; features: Int16Array }[] = [];
  /** The kernel works codebook by codebook, in whole vectors. A senone's place in that order is its slot. */
  private readonly slotOfSenone: Uint16Array;
  private readonly slotCounts: Uint32Array;
  private readonly totals: Int16Array;
  private readonly phoneTotals: Int32Array;
  private readonly scoreGaps: Uint8Array;
  private readonly scratch: Uint8Array;

  constructor(readonly model: AcousticModel) {
    const { definition, gaussiansPerCodebook } = model;
    const senonesByPhone = definition.phones.map((): number[] => []);
    for (const [senone, phone] of definition.senonePhones().entries()) senonesByPhone[phone].push(senone);
    // The spare slots of a codebook repeat its first senone.
    const codebooks = senonesByPhone.map((own) =>
      Array.from({ length: roundUp(own.length) }, (_, at) => own[at] ?? own[0]),
    );
    const senoneOfSlot = codebooks.flat();
    const [slots, gaussians] = [senoneOfSlot.length, codebooks.length * gaussiansPerCodebook];

    const bytes = STREAMS * (gaussians * (BLOCK_BYTES / 4 + 4) + slots * (gaussiansPerCodebook + 4));
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / 65536) + 1 });
    const module = new WebAssembly.Module(readFileSync(packageFile("dist/scoring.wasm")));
    this.kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as Kernel;
    let used = 1024;
    const reserve = <T extends ArrayBufferView>(
      View: new (b: ArrayBuffer, at: number, n: number) => T,
      length: number,
    ): T => {
      const view = new View(memory.buffer, used, length);
      used += roundUp(view.byteLength);
      return view;
    };
    for (let stream = 0; stream < STREAMS; stream++) {
      this.streams.push({
        gaussians: layOutGaussians(model, stream, reserve(Int16Array, (gaussians * BLOCK_BYTES) / 8)),
        weights: layOutWeights(model, stream, codebooks, reserve(Uint8Array, slots * gaussiansPerCodebook)),
        features: reserve(Int16Array, 2 * CEPSTRUM_LENGTH),
      });
    }
    this.slotOfSenone = reserve(Uint16Array, definition.senoneCount);
    for (const [slot, senone] of senoneOfSlot.entries()) this.slotOfSenone[senone] = slot;
    this.slotCounts = reserve(Uint32Array, codebooks.length);
    this.slotCounts.set(codebooks.map(({ length }) => length));
    this.totals = reserve(Int16Array, slots);
    this.phoneTotals = reserve(Int32Array, codebooks.length);
    this.scoreGaps = reserve(Uint8Array, definition.senoneCount);
    this.scratch = reserve(Uint8Array, 4 * gaussians + 16 * codebooks.length + slots);
  }

  score(features: Float32Array): ScoredFrame {
    const { kernel, totals, slotCounts, phoneTotals, scoreGaps } = this;
    let cost = 0;
    totals.fill(0);
    for (const [index, stream] of this.streams.entries()) {
      for (let dimension = 0; dimension < CEPSTRUM_LENGTH; dimension++) {
        const value = Math.max(
          -LARGEST_FEATURE,
          Math.min(LARGEST_FEATURE, features[index * CEPSTRUM_LENGTH + dimension]),
        );
        stream.features[2 * dimension] = Math.round(value * FEATURE_SCALE);
        stream.features[2 * dimension + 1] = Math.round(value * value * SQUARE_SCALE);
      }
      cost += kernel.addStream(
        stream.gaussians.byteOffset,
        stream.weights.byteOffset,
        stream.features.byteOffset,
        slotCounts.byteOffset,
        slotCounts.length,
        this.model.gaussiansPerCodebook,
        GAUSSIAN_BEAM,
        this.scratch.byteOffset,
        totals.byteOffset,
      );
    }
    const least = kernel.leastTotals(
      totals.byteOffset,
      slotCounts.byteOffset,
      slotCounts.length,
      phoneTotals.byteOffset,
    );
    kernel.gatherScoreGaps(
      totals.byteOffset,
      least,
      totals.length,
      this.slotOfSenone.byteOffset,
      scoreGaps.length,
      scoreGaps.byteOffset,
    );
    const phoneScoreGaps = new Uint8Array(phoneTotals.length);
    for (let phone = 0; phone < phoneScoreGaps.length; phone++)
      phoneScoreGaps[phone] = Math.min(255, phoneTotals[phone] - least);
    return { best: -(cost + least) * LOG_STEP, scoreGaps: scoreGaps.slice(), phoneScoreGaps };
  }
}

function roundUp(count: number): number {
  return (count + 15) & ~15;
}

function layOutGaussians(model: AcousticModel, stream: number, out: Int16Array): Int16Array {
  const count = model.gaussiansPerCodebook;
  const constants = new Int32Array(out.buffer, out.byteOffset, out.length / 2);
  for (let gaussian = 0; gaussian < model.definition.phones.length * count; gaussian++) {
    const lane = (gaussian >> 2) * (BLOCK_BYTES / 4) + (gaussian & 3);
    const source = ((Math.floor(gaussian / count) * STREAMS + stream) * count + (gaussian % count)) * CEPSTRUM_LENGTH;
    let [constant, volume] = [0, 1];
    for (let dimension = 0; dimension < CEPSTRUM_LENGTH; dimension++) {
      const exact = 0.5 / Math.max(model.variances[source + dimension], VARIANCE_FLOOR);
      const square = Math.max(1, Math.round((exact * COST_SCALE) / SQUARE_SCALE));
      const precision = (square * SQUARE_SCALE) / COST_SCALE;
      const linear = Math.round((-2 * precision * model.means[source + dimension] * COST_SCALE) / FEATURE_SCALE);
      out[2 * (lane + 4 + 4 * dimension)] = linear;
      out[2 * (lane + 4 + 4 * dimension) + 1] = square;
      // Derive the constant from the rounded factors, so that rounding only shifts the Gaussian slightly.
      constant += ((linear * FEATURE_SCALE) / COST_SCALE) ** 2 / (4 * precision);
      volume *= Math.PI / precision;
    }
    constants[lane] = Math.round((constant + 0.5 * Math.log(volume)) * COST_SCALE);
  }
  return out;
}

function layOutWeights(model: AcousticModel, stream: number, codebooks: number[][], out: Uint8Array): Uint8Array {
  let at = 0;
  for (const senones of codebooks) {
    for (let gaussian = 0; gaussian < model.gaussiansPerCodebook; gaussian++) {
      const row = (stream * model.gaussiansPerCodebook + gaussian) * model.definition.senoneCount;
      for (let slot = 0; slot < senones.length; slot++) out[at++] = model.mixtureWeights[row + senones[slot]];
    }
  }
  return out;
}
