import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CEPSTRUM_LENGTH, type FilterBankShape } from "./cepstra.js";
import { ModelDefinition, STATES_PER_PHONE } from "./model-definition.js";
import type { ModelFiles } from "./model-files.js";

/** Sphinx keeps logs as integers to base 1.0001, shifted by 10 bits. This is one such step in nats. */
export const LOG_STEP = 1024 * Math.log(1.0001);

/** A model's HMM structure and transitions, without its Gaussians. */
export interface PhoneModel {
  definition: ModelDefinition;
  /** Log probabilities of staying in and of leaving a state, indexed by phone, state. */
  stay: Float32Array;
  leave: Float32Array;
}

/** A Sphinx model with one codebook of Gaussians per phone, as SoundSwallower and Debian ship them. */
export interface AcousticModel extends PhoneModel {
  filterBank: FilterBankShape;
  gaussiansPerCodebook: number;
  /** Indexed by codebook, stream, Gaussian, dimension. */
  means: Float32Array;
  variances: Float32Array;
  /** Quantised negative logs, indexed by stream, Gaussian, senone. */
  mixtureWeights: Uint8Array;
}

export function loadPhoneModel({ directory, definition }: ModelFiles): PhoneModel {
  const transitions = readArray(readFileSync(join(directory, "transition_matrices")), 3).values;
  return { definition: new ModelDefinition(readFileSync(definition)), ...transitionLogs(transitions) };
}

/** Whether this is a phonetically tied mixture (PTM) model in the layout that `loadAcousticModel` can read. */
export function isTiedByPhone({ directory, features, phones }: ModelFiles): boolean {
  const has = (name: string): boolean => existsSync(join(directory, name));
  if (
    features.svspec !== "0-12/13-25/26-38" ||
    features.transform !== "dct" ||
    !has("sendump") ||
    has("feature_transform")
  )
    return false;
  const [codebooks, , gaussians] = readArray(readFileSync(join(directory, "means")), 6).shape;
  return (
    codebooks === phones.length &&
    gaussians % 16 === 0 &&
    readFileSync(join(directory, "sendump")).includes("cluster_count 0")
  );
}

export function loadAcousticModel(files: ModelFiles): AcousticModel {
  const read = (name: string): Buffer => readFileSync(join(files.directory, name));
  const phoneModel = loadPhoneModel(files);
  const means = readArray(read("means"), 6);
  const [, streams, gaussiansPerCodebook] = means.shape;
  return {
    ...phoneModel,
    filterBank: { lowerf: 133.33, upperf: 6855.5, nfilt: 40, lifter: 0, remove_noise: false, ...files.features },
    gaussiansPerCodebook,
    means: means.values,
    variances: readArray(read("variances"), 6).values,
    mixtureWeights: read("sendump").subarray(-streams * gaussiansPerCodebook * phoneModel.definition.senoneCount),
  };
}

/** The cepstrum that a senone expects: the weighted mean of its Gaussians. */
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
