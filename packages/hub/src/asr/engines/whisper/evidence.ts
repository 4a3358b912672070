import type { Speech } from "../../utterance.js";
import type { Candidate, Sentence } from "./beam-search.js";

/** Beyond this many nats, it no longer matters how far behind a text is. */
const [CLEAR_LEAD, CLEAR_MARGIN] = [2, 5];
const MOST_DOUBT = 12;
/** With a smaller margin than this, as between "fifteen" and "fifty", the best sentence is as often wrong as right. */
const [TOSS_UP, TOSS_UP_SLOPE] = [0.6, 2];

/** A candidate, with the scores that its tokens get when there is no prompt. */
export type Rescored<Kind extends Candidate = Candidate> = Kind & { unprompted: number[] };

/** What speaks for and against the best sentence. All but the last are in nats. */
export interface Evidence {
  /** How much likelier the best text outside the sentences is. */
  gap: number;
  /** The lead over the best sentence that means something else. */
  margin: number;
  /** Of the least likely word without a prompt; of the least likely word of a slot; of ending there. */
  wordDoubt: number;
  slotDoubt: number;
  endDoubt: number;
  /** The log of the frames of speech for each letter. It is high when words were passed over. */
  pace: number;
}

export interface Contest {
  best: Rescored<Sentence>;
  /** Sentences that mean something else, the likeliest first. */
  rivals: Rescored<Sentence>[];
  free?: Rescored;
}

/** Fitted by `npm run bench:fit`. */
export const WEIGHTS: Evidence & { bias: number } = {
  gap: -0.236,
  margin: 0.505,
  wordDoubt: -0.261,
  slotDoubt: -0.215,
  endDoubt: -0.249,
  pace: -2.01,
  bias: 5.54,
};

export function evidenceOf(
  { best, rivals, free }: Contest,
  slotWords: ReadonlySet<string>,
  { certain }: Speech,
): Evidence {
  const scores = best.tokens.map(({ score }) => score);
  const worstOf = (words: Sentence["words"], all: number[]): number =>
    Math.min(MOST_DOUBT, Math.max(0, ...words.map(({ first, last }) => -sum(all.slice(first, last + 1)))));
  const letters = sum(best.words.map(({ word }) => word.length));
  return {
    gap: Math.max(-CLEAR_LEAD, free ? free.score - best.score : -CLEAR_LEAD),
    margin: Math.max(-CLEAR_MARGIN, Math.min(CLEAR_MARGIN, ...rivals.map((rival) => leadOf(best, rival)))),
    wordDoubt: worstOf(best.words, best.unprompted),
    slotDoubt: worstOf(
      best.words.filter(({ word }) => slotWords.has(word)),
      scores,
    ),
    endDoubt: Math.min(MOST_DOUBT, -scores[scores.length - 1]),
    // The constants keep the pace of a single short word within bounds.
    pace: Math.log((certain.end - certain.start + 20) / (letters + 2)),
  };
}

/** A logistic model's estimate, from 0 to 1, that the sentence is what was said. */
export function confidenceOf(evidence: Evidence): number {
  const terms = Object.entries(evidence).map(([name, value]) => WEIGHTS[name as keyof Evidence] * value);
  // However well a sentence fits, it is no likelier than its lead over another allows.
  return 1 / (1 + Math.exp(-Math.min(sum(terms) + WEIGHTS.bias, TOSS_UP_SLOPE * (evidence.margin - TOSS_UP))));
}

/** How much likelier one text is than another: the mean of that with the prompt and without. */
export function leadOf(one: Rescored, other: Rescored): number {
  return (one.score - other.score + sum(one.unprompted) - sum(other.unprompted)) / 2;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
