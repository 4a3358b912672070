import type { Pronunciation } from "../lexicon.js";
import { STATES_PER_PHONE, WordPosition } from "./model-definition.js";
import type { SenoneScorer } from "./scorer.js";

/** A word as it is pronounced, or null for a pause. */
export type Sound = Pronunciation | null;

/** The HMM states of some sounds in a row. Phone n has the states from 3n on. */
export interface StateChain {
  /** Where the scorer puts each state's score. */
  slots: Uint16Array;
  stay: Float32Array;
  leave: Float32Array;
  /** For each phone, its number in the model and the sound that it is part of. */
  phones: { phone: number; sound: number }[];
}

export function stateChain(sounds: readonly Sound[], scorer: SenoneScorer): StateChain {
  const { definition, stay, leave } = scorer.model;
  const phones = sounds.flatMap((pronunciation, sound) => {
    const numbers = pronunciation?.split(" ").map((name) => definition.phones.indexOf(name)) ?? [definition.silence];
    return numbers.map((phone, index) => ({ phone, sound, position: positionOf(index, numbers.length) }));
  });
  const count = phones.length * STATES_PER_PHONE;
  const chain = { slots: new Uint16Array(count), stay: new Float32Array(count), leave: new Float32Array(count), phones };
  for (const [index, { phone, position }] of phones.entries()) {
    const [left, right] = [index - 1, index + 1].map((near) => phones[near]?.phone ?? definition.silence);
    const unit = definition.unit(phone, left, right, position);
    for (let state = 0; state < STATES_PER_PHONE; state++) {
      chain.slots[index * STATES_PER_PHONE + state] = scorer.slotOfSenone[definition.senone(unit, state)];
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
