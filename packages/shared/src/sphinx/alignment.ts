import { LOG_STEP } from "./model.js";
import { STATES_PER_PHONE } from "./model-definition.js";
import type { ScoredFrame } from "./scorer.js";
import type { StateChain } from "./state-chain.js";

export interface AlignedPhone {
  phone: number;
  /** The index of the word or pause that the phone belongs to. */
  sound: number;
  /** The first frame of each state, and the frame after the last. */
  bounds: number[];
  frames: number;
  /** How much less likely the phone's frames are under its own senones than under each frame's best senone, in nats. */
  scoreGap: number;
}

export interface Alignment {
  phones: AlignedPhone[];
  /** The senone of each frame. */
  senones: Uint16Array;
}

/** Forced alignment: finds each phone's frames by Viterbi search. Undefined if there are fewer frames than states. */
export function align(frames: readonly ScoredFrame[], chain: StateChain): Alignment | undefined {
  const { senones, stay, leave, caps } = chain;
  const states = senones.length;
  if (frames.length < states) return undefined;
  const advanced = new Uint8Array(frames.length * states);
  const path = new Float64Array(states).fill(Number.NEGATIVE_INFINITY);
  for (const [frame, { scoreGaps, best }] of frames.entries()) {
    for (let state = states - 1; state >= 0; state--) {
      const staying = frame === 0 && state === 0 ? 0 : path[state] + stay[state];
      const arriving = state > 0 ? path[state - 1] + leave[state - 1] : Number.NEGATIVE_INFINITY;
      advanced[frame * states + state] = arriving > staying ? 1 : 0;
      path[state] = Math.max(staying, arriving) + best - Math.min(caps[state], scoreGaps[senones[state]] * LOG_STEP);
    }
  }
  const phones = chain.phones.map(({ phone, sound }): AlignedPhone => {
    return { phone, sound, bounds: [], frames: 0, scoreGap: 0 };
  });
  const senoneOfFrame = new Uint16Array(frames.length);
  for (let frame = frames.length - 1, state = states - 1; frame >= 0; frame--) {
    const phone = phones[Math.floor(state / STATES_PER_PHONE)];
    phone.bounds[STATES_PER_PHONE] ??= frame + 1;
    phone.bounds[state % STATES_PER_PHONE] = frame;
    phone.frames++;
    senoneOfFrame[frame] = senones[state];
    phone.scoreGap += frames[frame].scoreGaps[senones[state]] * LOG_STEP;
    state -= advanced[frame * states + state];
  }
  return { phones, senones: senoneOfFrame };
}
