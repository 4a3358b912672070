import { featuresAt } from "./features.js";
import { STATES_PER_PHONE } from "./model-definition.js";
import type { SenoneScorer } from "./scorer.js";
import type { StateChain } from "./state-chain.js";

export interface AlignedPhone {
  phone: number;
  sound: number;
  /** The first frame of each state, and the frame after the last. */
  bounds: number[];
  frames: number;
  /** How much less likely its frames are under this phone than under the best of all sounds, in nats. */
  misfit: number;
  /** The same against the best sound that is not speech. It is high where there is speech. */
  speechLikeness: number;
  rank: number; loop: number;
}

export interface Alignment {
  phones: AlignedPhone[];
  /** The log likelihood of the audio, by which two readings of it can be compared. */
  score: number;
}

/** Finds the frames of each phone of a chain by Viterbi search. Undefined if the audio is too short for it. */
export function align(
  cepstra: readonly Float32Array[],
  mean: Float32Array,
  chain: StateChain,
  scorer: SenoneScorer,
): Alignment | undefined {
  const { slots, stay, leave } = chain;
  const states = slots.length;
  if (cepstra.length < states) return undefined;
  const noises = scorer.model.definition.phones.flatMap((name, phone) => (/^(SIL|\+NSN\+)$/.test(name) ? [phone] : []));
  const misfits = new Float32Array(cepstra.length * states);
  const advanced = new Uint8Array(cepstra.length * states);
  const speechLikeness = new Float32Array(cepstra.length);
  const path = new Float64Array(states).fill(Number.NEGATIVE_INFINITY);
  const all: Float32Array[] = []; const loopGain: number[] = []; const loop = new Float64Array(scorer.phoneScores.length);
  let score = 0;
  for (let frame = 0; frame < cepstra.length; frame++) {
    const best = scorer.score(featuresAt(cepstra, frame, mean));
    score += best;
    all.push(scorer.phoneScores.map((x) => best - x));
    { let m = -1e30; for (let p = 0; p < loop.length; p++) { loop[p] = Math.max(loop[p], -8) + scorer.phoneScores[p] - best; m = Math.max(m, loop[p]); } for (let p = 0; p < loop.length; p++) loop[p] -= m; loopGain.push(-m); }
    speechLikeness[frame] = best - Math.max(...noises.map((phone) => scorer.phoneScores[phone]));
    for (let state = states - 1; state >= 0; state--) {
      const cell = frame * states + state;
      const staying = frame === 0 && state === 0 ? 0 : path[state] + stay[state];
      const arriving = state > 0 ? path[state - 1] + leave[state - 1] : Number.NEGATIVE_INFINITY;
      misfits[cell] = best - scorer.scores[slots[state]];
      advanced[cell] = arriving > staying ? 1 : 0;
      path[state] = Math.max(staying, arriving) - misfits[cell];
    }
  }
  const phones = chain.phones.map(({ phone, sound }): AlignedPhone => {
    return { phone, sound, bounds: [], frames: 0, misfit: 0, speechLikeness: 0, rank: 0, loop: 0 };
  });
  for (let frame = cepstra.length - 1, state = states - 1; frame >= 0; frame--) {
    const phone = phones[Math.floor(state / STATES_PER_PHONE)];
    phone.bounds[STATES_PER_PHONE] ??= frame + 1;
    phone.bounds[state % STATES_PER_PHONE] = frame;
    phone.frames++;
    phone.misfit += misfits[frame * states + state];
    phone.rank += all[frame][phone.phone]; phone.loop += loopGain[frame];
    phone.speechLikeness += speechLikeness[frame];
    state -= advanced[frame * states + state];
  }
  return { phones, score: score + path[states - 1] };
}
