import type { Pronunciation } from "../language/pronunciation/dictionary.js";
import type { PhoneModel } from "./model.js";
import { STATES_PER_PHONE, WordPosition } from "./model-definition.js";

/** A word as it is pronounced, or null for a pause. */
export type Sound = Pronunciation | null;

/** The left-to-right HMM of a sequence of words and pauses. Phone n has the states 3n to 3n + 2. */
export interface StateChain {
  silence: number;
  senones: Uint16Array;
  /** For each state, the largest score gap that one frame can add, in nats. */
  caps: Float32Array;
  stay: Float32Array;
  leave: Float32Array;
  /** For each phone, its number in the model and the index of the word or pause that it belongs to. */
  phones: { phone: number; sound: number }[];
}

/**
 * Builds the HMM for the sounds. `pauseCap` limits a pause's cost per frame, so that pauses can absorb other speech.
 */
export function stateChain(
  sounds: readonly Sound[],
  model: PhoneModel,
  pauseCap = Number.POSITIVE_INFINITY,
): StateChain {
  const { definition, stay, leave } = model;
  const phones = sounds.flatMap((pronunciation, sound) => {
    const numbers = pronunciation?.split(" ").map((name) => definition.phones.indexOf(name)) ?? [definition.silence];
    return numbers.map((phone, index) => ({ phone, sound, position: positionOf(index, numbers.length) }));
  });
  const count = phones.length * STATES_PER_PHONE;
  const chain = {
    silence: definition.silence,
    senones: new Uint16Array(count),
    caps: new Float32Array(count),
    stay: new Float32Array(count),
    leave: new Float32Array(count),
    phones,
  };
  for (const [index, { phone, position }] of phones.entries()) {
    const [left, right] = [index - 1, index + 1].map((near) => phones[near]?.phone ?? definition.silence);
    const unit = definition.unit(phone, left, right, position);
    for (let state = 0; state < STATES_PER_PHONE; state++) {
      chain.senones[index * STATES_PER_PHONE + state] = definition.senone(unit, state);
      chain.caps[index * STATES_PER_PHONE + state] = phone === definition.silence ? pauseCap : Number.POSITIVE_INFINITY;
      chain.stay[index * STATES_PER_PHONE + state] = stay[phone * STATES_PER_PHONE + state];
      chain.leave[index * STATES_PER_PHONE + state] = leave[phone * STATES_PER_PHONE + state];
    }
  }
  return chain;
}

function positionOf(index: number, length: number): WordPosition {
  if (length === 1) return WordPosition.alone;
  if (index === 0) return WordPosition.first;
  return index === length - 1 ? WordPosition.last : WordPosition.inside;
}
