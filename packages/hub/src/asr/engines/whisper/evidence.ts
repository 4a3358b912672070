import type { Speech } from "../../utterance.js";
import type { Training } from "./adapter.js";
import { type Candidate, FREE_WORD_COST, type Sentence } from "./beam-search.js";

/** The features `gap` and `margin` are clamped to these many nats. A larger lead adds no confidence. */
const [CLEAR_LEAD, CLEAR_MARGIN] = [2, 5];
const MOST_DOUBT = 12;
/** A sentence with this many letters is no chance match, so its pace is measured without the noise around it. */
const LONG_LETTERS = 15;
/** The pace of ordinary speech. A faster one earns no more confidence, since the text may be copied from the prompt. */
const LEAST_PACE = 1.9;
/** The frames before the middle of the first token, and after that of the last. */
const EDGE_FRAMES = 40;
/** At this margin, as between "fifteen" and "fifty", confidence is capped at 0.5. The slope sets how the cap rises. */
const [TOSS_UP, TOSS_UP_SLOPE] = [0.6, 2];

/** A candidate, with the scores that its tokens get when there is no prompt. */
export type Rescored<Kind extends Candidate = Candidate> = Kind & { unprompted: number[] };

/** The confidence features of the best sentence. Scores are in nats. */
export interface Evidence {
  /** How much likelier the best text outside the sentences is. */
  gap: number;
  /** The lead over the best sentence that means something else. */
  margin: number;
  /** Negative log probabilities: of the least likely word without a prompt, and of the end token. */
  wordDoubt: number;
  endDoubt: number;
  /** The log of the frames of speech for each letter. It is high when words were passed over. */
  pace: number;
  /** The phonetic distance to the free text, if that is likelier. A small one is often just Whisper's misspelling. */
  distance: number;
  /** 1 if the free text continues as a longer sentence would, so that the command's end may have been missed. */
  goesOn: number;
}

/** The hypotheses that are compared to get a confidence. */
export interface Hypotheses {
  best: Rescored<Sentence>;
  /** Sentences that mean something else, the likeliest first. */
  competitors: Rescored<Sentence>[];
  free?: Rescored;
  /** The phonetic distance between the free text and the best sentence. */
  distance: number;
  goesOn: boolean;
}

/** Fitted by `npm run bench:fit`. */
export const WEIGHTS: Record<Training, Evidence & { bias: number }> = {
  stock: {
    gap: -0.205,
    margin: 0.912,
    wordDoubt: -0.424,
    endDoubt: -0.437,
    pace: -0.852,
    distance: -0.229,
    goesOn: -3.316,
    bias: 3.05,
  },
  adapted: {
    gap: -0.224,
    margin: 0.766,
    wordDoubt: -0.398,
    endDoubt: -0.479,
    pace: -4.36,
    // Left out of the fit, which gave it a small weight of the wrong sign.
    distance: 0,
    goesOn: -0.428,
    bias: 10.23,
  },
};

/** Computes the confidence features of the best sentence. */
export function evidenceOf({ best, competitors, free, distance, goesOn }: Hypotheses, { certain }: Speech): Evidence {
  const scores = best.tokens.map(({ score }) => score);
  const doubts = best.words
    .filter(({ isFree }) => !isFree)
    .map(({ first, last }) => -sum(best.unprompted.slice(first, last + 1)));
  const letters = sum(best.words.map(({ word }) => word.length));
  const places = best.alignment.frames();
  const ownFrames =
    letters >= LONG_LETTERS ? places[places.length - 1] - places[0] + EDGE_FRAMES : Number.POSITIVE_INFINITY;
  return {
    gap: Math.max(-CLEAR_LEAD, free ? free.score - best.score : -CLEAR_LEAD),
    margin: Math.max(
      -CLEAR_MARGIN,
      Math.min(CLEAR_MARGIN, ...competitors.map((competitor) => marginOf(best, competitor))),
    ),
    wordDoubt: Math.min(MOST_DOUBT, Math.max(0, ...doubts)),
    endDoubt: Math.min(MOST_DOUBT, -scores[scores.length - 1]),
    // The constants keep the pace of a single short word within bounds.
    pace: Math.max(LEAST_PACE, Math.log((Math.min(ownFrames, certain.end - certain.start) + 20) / (letters + 2))),
    distance: free && leadOf(free, best) > 0 ? distance : 0,
    goesOn: Number(goesOn),
  };
}

/** A logistic model's estimate, from 0 to 1, that the sentence is what was said. */
export function confidenceOf(evidence: Evidence, training: Training): number {
  const weights = WEIGHTS[training];
  const terms = Object.entries(evidence).map(([name, value]) => weights[name as keyof Evidence] * value);
  // The margin over the nearest competitor caps the confidence, however good the other features are.
  return 1 / (1 + Math.exp(-Math.min(sum(terms) + weights.bias, TOSS_UP_SLOPE * (evidence.margin - TOSS_UP))));
}

/** The log-likelihood ratio of two hypotheses, averaged over the scores with and without the prompt. */
export function leadOf(one: Rescored, other: Rescored): number {
  return (one.score - other.score + sum(one.unprompted) - sum(other.unprompted)) / 2;
}

/** The lead of one sentence over another, allowing for the words that they leave to wildcards. */
export function marginOf(one: Rescored, other: Rescored): number {
  return leadOf(one, other) - FREE_WORD_COST * ((one.freeWords ?? 0) - (other.freeWords ?? 0));
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
