import type { AlignedPhone } from "./alignment.js";
import { LOG_STEP } from "./model.js";
import { STATES_PER_PHONE } from "./model-definition.js";
import type { ScoredFrame } from "./scorer.js";
import type { Sound } from "./state-chain.js";

/**
 * The phone insertion penalty of the free phone loop, in steps of LOG_STEP. It keeps the loop to a natural speaking
 * rate.
 */
const PHONE_CHANGE = 80;
/** A pause whose score gap exceeds this, in nats per frame, holds something other than silence. */
const PAUSE_TOLERANCE = 4;
/** A short word's score gap is noisy, so it is smoothed with this many frames of the sentence's mean gap. */
const PRIOR_FRAMES = 15;
/** The limits of the data that the weights were fitted on. Features are clamped to them, to avoid extrapolation. */
const [FEWEST_PHONES, SLOWEST_PACE] = [6, 12];

/**
 * Confidence features: how well speech fits the phones that were aligned to it.
 * A score gap is the log likelihood below each frame's best senone, in nats per frame. Lower is a better fit.
 */
export interface Evidence {
  /** The gap of the aligned senones. */
  scoreGap: number;
  /** The gap of each aligned phone's best senone, in any context. */
  looseScoreGap: number;
  /** The gap of the best unconstrained phone sequence. It is high for unclear audio, whatever was said. */
  freeScoreGap: number;
  /** The gap of silence. If it is low, the words were aligned to noise. */
  silenceScoreGap: number;
  /** The gap of the word that fits worst. */
  worstWord: number;
  /** Grows with the amount of speech that was aligned to pauses. */
  unexplained: number;
  /** The share of phones that got the shortest possible time. */
  hurried: number;
  /** The log of the mean number of frames per phone. */
  pace: number;
  /** Higher for fewer phones, since a short phrase can fit by chance. */
  brevity: number;
}

export type Weights<E = Evidence> = Partial<E> & { bias: number };

/** The probability, by logistic regression, that the aligned words are what was said. */
export function weighEvidence<E extends Evidence>(evidence: E, weights: Weights<E>): number {
  return 1 / (1 + Math.exp(-logOddsOf(evidence, weights)));
}

export function logOddsOf<E extends Evidence>(evidence: E, { bias, ...weights }: Weights<E>): number {
  const entries = Object.entries(weights) as [keyof Evidence, number][];
  return entries.reduce((total, [name, weight]) => total + weight * evidence[name], bias);
}

/** Computes the confidence features of a forced alignment. */
export function gatherEvidence(
  frames: readonly ScoredFrame[],
  phones: readonly AlignedPhone[],
  sounds: readonly Sound[],
  silence: number,
): Evidence {
  const framesOf = ({ bounds }: AlignedPhone): ScoredFrame[] => frames.slice(bounds[0], bounds.at(-1));
  const looseScoreGaps = (phone: AlignedPhone): number[] =>
    framesOf(phone).map((frame) => frame.phoneScoreGaps[phone.phone] * LOG_STEP);
  const pauses = phones.filter(({ sound }) => sounds[sound] === null);
  const spoken = phones.filter(({ sound }) => sounds[sound] !== null);
  const spokenFrames = sum(spoken, (phone) => phone.frames);
  const scoreGap = sum(spoken, (phone) => phone.scoreGap) / spokenFrames;
  const wordScoreGaps = [...new Set(spoken.map(({ sound }) => sound))].map((word) => {
    const own = spoken.filter(({ sound }) => sound === word);
    return (
      (sum(own, (phone) => phone.scoreGap) + PRIOR_FRAMES * scoreGap) /
      (sum(own, (phone) => phone.frames) + PRIOR_FRAMES)
    );
  });
  const leftOver = sum(pauses.flatMap(looseScoreGaps), (value) => Math.max(0, value - PAUSE_TOLERANCE));
  return {
    scoreGap,
    looseScoreGap: sum(spoken.flatMap(looseScoreGaps), Number) / spokenFrames,
    freeScoreGap: phoneLoopScoreGap(spoken.flatMap(framesOf)) / spokenFrames,
    silenceScoreGap:
      (LOG_STEP * sum(spoken.flatMap(framesOf), (frame) => frame.phoneScoreGaps[silence])) / spokenFrames,
    worstWord: Math.max(...wordScoreGaps),
    unexplained: Math.log1p(leftOver / spokenFrames),
    hurried: spoken.filter((phone) => phone.frames === STATES_PER_PHONE).length / spoken.length,
    pace: Math.log(Math.min(SLOWEST_PACE, spokenFrames / spoken.length)),
    brevity: 1 / Math.sqrt(Math.max(FEWEST_PHONES, spoken.length)),
  };
}

function sum<T>(items: readonly T[], value: (item: T) => number): number {
  return items.reduce((total, item) => total + value(item), 0);
}

function phoneLoopScoreGap(frames: readonly ScoredFrame[]): number {
  const costs = new Int32Array(frames[0].phoneScoreGaps.length);
  let least = 0;
  for (const { phoneScoreGaps } of frames) {
    const changing = least + PHONE_CHANGE;
    least = Number.POSITIVE_INFINITY;
    for (let phone = 0; phone < costs.length; phone++) {
      costs[phone] = Math.min(costs[phone], changing) + phoneScoreGaps[phone];
      least = Math.min(least, costs[phone]);
    }
  }
  return least * LOG_STEP;
}
