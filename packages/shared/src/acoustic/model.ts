import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { languageFor } from "../language.js";
import type { Profile } from "../settings/profile.js";
import { CEPSTRUM_LENGTH } from "./cepstra.js";
import { ModelDefinition, STATES_PER_PHONE } from "./model-definition.js";

/** Sphinx keeps logs as integers to base 1.0001, shifted by 10 bits. This is one such step in nats. */
export const LOG_STEP = 1024 * Math.log(1.0001);

export interface FilterBankShape {
  lowerf: number;
  upperf: number;
  nfilt: number;
  lifter: number;
  remove_noise: boolean;
}

/** A Sphinx model with one codebook of Gaussians per phone, as SoundSwallower ships them. */
export interface AcousticModel {
  definition: ModelDefinition;
  filterBank: FilterBankShape;
  gaussiansPerCodebook: number;
  /** Indexed by codebook, stream, Gaussian, dimension. */
  means: Float32Array;
  variances: Float32Array;
  /** Quantised negative logs, indexed by stream, Gaussian, senone. */
  mixtureWeights: Uint8Array;
  /** Log probabilities of staying in and of leaving a state, indexed by phone, state. */
  stay: Float32Array;
  leave: Float32Array;
}

export function modelDirectory({ settings }: Profile): string {
  const { code } = languageFor(settings["language.code"]);
  return join(dirname(createRequire(import.meta.url).resolve("soundswallower")), "model", code);
}

export function loadAcousticModel(directory: string): AcousticModel {
  const read = (name: string): Buffer => readFileSync(join(directory, name));
  const definition = new ModelDefinition(read("mdef"));
  const means = readArray(read("means"), 6);
  const gaussiansPerCodebook = means.shape[2];
  return {
    definition,
    filterBank: JSON.parse(read("feat_params.json").toString()),
    gaussiansPerCodebook,
    means: means.values,
    variances: readArray(read("variances"), 6).values,
    mixtureWeights: read("sendump").subarray(-means.shape[1] * gaussiansPerCodebook * definition.senoneCount),
    ...transitionLogs(readArray(read("transition_matrices"), 3).values),
  };
}

/** The mean cepstrum of the frames of a senone. */
export function expectedCepstrum(model: AcousticModel, phone: number, senone: number): Float32Array {
  const { definition, gaussiansPerCodebook, means, mixtureWeights } = model;
  const first = (phone * means.length) / definition.phones.length;
  const expected = new Float32Array(CEPSTRUM_LENGTH);
  let total = 0;
  for (let gaussian = 0; gaussian < gaussiansPerCodebook; gaussian++) {
    const weight = Math.exp(-LOG_STEP * mixtureWeights[gaussian * definition.senoneCount + senone]);
    total += weight;
    for (let order = 0; order < CEPSTRUM_LENGTH; order++)
      expected[order] += weight * means[first + gaussian * CEPSTRUM_LENGTH + order];
  }
  return expected.map((sum) => sum / total);
}

/** A Sphinx array file: a text header, a byte-order mark, the shape, the value count and the floats. */
function readArray(bytes: Buffer, shapeLength: number): { shape: number[]; values: Float32Array } {
  const start = bytes.indexOf("endhdr\n") + "endhdr\n".length + 4;
  const shape = Array.from({ length: shapeLength }, (_, index) => bytes.readInt32LE(start + 4 * index));
  const count = bytes.readInt32LE(start + 4 * shapeLength);
  const first = bytes.byteOffset + start + 4 * shapeLength + 4;
  return { shape, values: new Float32Array(bytes.buffer.slice(first, first + 4 * count)) };
}

function transitionLogs(counts: Float32Array): { stay: Float32Array; leave: Float32Array } {
  const rowLength = STATES_PER_PHONE + 1;
  const stay = new Float32Array(counts.length / rowLength);
  const leave = new Float32Array(stay.length);
  for (let row = 0; row < stay.length; row++) {
    const diagonal = row * rowLength + (row % STATES_PER_PHONE);
    const share = counts[diagonal] / (counts[diagonal] + counts[diagonal + 1]);
    stay[row] = Math.log(share);
    leave[row] = Math.log(1 - share);
  }
  return { stay, leave };
}
