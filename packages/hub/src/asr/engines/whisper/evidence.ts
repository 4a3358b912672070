import type { Speech } from "../../utterance.js";
import type { Training } from "./adapter.js";
import type { Candidate, Sentence } from "./beam-search.js";

/** Beyond this many nats, it no longer matters how far behind a text is. */
const [CLEAR_LEAD, CLEAR_MARGIN] = [2, 5];
const MOST_DOUBT = 12;
/** Other speech is not taken for a sentence of so many letters by chance, so noise around that need not count. */
const LONG_LETTERS = 15;
/** That of ordinary speech. A quicker one speaks no more for a sentence: it may be made up from the prompt. */
const LEAST_PACE = 1.9;
/** The frames before the middle of the first token, and after that of the last. */
const EDGE_FRAMES = 40;
/** With a smaller margin than this, as between "fifteen" and "fifty", the best sentence is as often wrong as right. */
const [TOSS_UP, TOSS_UP_SLOPE] = [0.6, 2];

/** A candidate, with the scores that its tokens get when there is no prompt. */
export type Rescored<Kind extends Candidate = Candidate> = Kind & { unprompted: number[] };

/** What speaks for and against the best sentence. Scores are in nats. */
export interface Evidence {
  /** How much likelier the best text outside the sentences is. */
  gap: number;
  /** The lead over the best sentence that means something else. */
  margin: number;
  /** Of the least likely word without a prompt, and of ending there. */
  wordDoubt: number;
  endDoubt: number;
  /** The log of the frames of speech for each letter. It is high when words were passed over. */
  pace: number;
  /** By how many sounds a likelier text outside the sentences differs. A few are often Whisper's own mistake. */
  distance: number;
  /** 1 if that text goes on as a longer sentence would, so that the end of the command may have been missed. */
  goesOn: number;
}

export interface Contest {
  best: Rescored<Sentence>;
  /** Sentences that mean something else, the likeliest first. */
  rivals: Rescored<Sentence>[];
  free?: Rescored;
  /** How the free text differs from the best sentence. */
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
    // Fitted without it, since it came out slightly in favour of a sentence.
    distance: 0,
    goesOn: -0.428,
    bias: 10.23,
  },
};

export function evidenceOf({ best, rivals, free, distance, goesOn }: Contest, { certain }: Speech): Evidence {
  const scores = best.tokens.map(({ score }) => score);
  const doubts = best.words.map(({ first, last }) => -sum(best.unprompted.slice(first, last + 1)));
  const letters = sum(best.words.map(({ word }) => word.length));
  const places = best.alignment.frames();
  const ownFrames =
    letters >= LONG_LETTERS ? places[places.length - 1] - places[0] + EDGE_FRAMES : Number.POSITIVE_INFINITY;
  return {
    gap: Math.max(-CLEAR_LEAD, free ? free.score - best.score : -CLEAR_LEAD),
    margin: Math.max(-CLEAR_MARGIN, Math.min(CLEAR_MARGIN, ...rivals.map((rival) => leadOf(best, rival)))),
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
  // However well a sentence fits, it is no likelier than its lead over another allows.
  return 1 / (1 + Math.exp(-Math.min(sum(terms) + weights.bias, TOSS_UP_SLOPE * (evidence.margin - TOSS_UP))));
}

/** How much likelier one text is than another: the mean of that with the prompt and without. */
export function leadOf(one: Rescored, other: Rescored): number {
  return (one.score - other.score + sum(one.unprompted) - sum(other.unprompted)) / 2;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
