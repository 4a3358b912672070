import { joinWords } from "../language/words.js";

/** Why a command was not acted on. docs/mqtt.md explains each. */
export const REJECTION_REASONS = [
  "no-audio",
  "no-speech",
  "no-match",
  "low-confidence",
  "negated",
  "other-room",
  "cancelled",
  "too-long",
  "too-late",
  "audio-lost",
  "overloaded",
  "error",
] as const;

export type RejectionReason = (typeof REJECTION_REASONS)[number];

/** A recognised word. Times are seconds from the start of the audio. */
export interface HeardWord {
  word: string;
  start: number;
  end: number;
  confidence: number;
  /** Set only by forced alignment. Each state of a phone is named by the number of its senone. */
  phones?: (Stretch & { states: Stretch[] })[];
}

/** The time span of a phone or of an HMM state. */
export interface Stretch {
  name: string;
  start: number;
  end: number;
  confidence: number;
}

/**
 * A word of a hypothesis, or a stretch without one. It begins where the one before ends, and the first at 0. The scores
 * are natural logs, weighted so that they can be added.
 */
export interface Step {
  word?: string;
  end: number;
  acoustic: number;
  language: number;
}

/** One way to read the speech. */
export type Hypothesis = Step[];

/** The best sentence that means something else than the result. */
export interface RunnerUp {
  words: HeardWord[];
  /** Its likelihood, as a share of the result's. */
  odds: number;
  /** From 0 to 1: how likely it is that one of the two was said. */
  confidenceInEither: number;
}

/** The result of speech recognition. It must not be acted on if it has a `rejection`. */
export interface Transcript {
  words: HeardWord[];
  /** From 0 to 1: how likely it is that these words were said. */
  confidence: number;
  rejection?: RejectionReason;
  /** The best sentence of each meaning that was weighed, the likeliest first. Only some engines rank them. */
  alternatives?: { text: string; likelihood: number }[];
  runnerUp?: RunnerUp;
  /** Only if an N-best list was asked for: texts that differ, the result's first and then the likeliest. */
  hypotheses?: Hypothesis[];
  /** The time that the last decode took. */
  seconds: number;
}

export function rejected(rejection: RejectionReason): Transcript {
  return { words: [], confidence: 0, rejection, seconds: 0 };
}

export function heardText({ words }: Transcript): string {
  return joinWords(words.map(({ word }) => word));
}

/** A copy of the transcript with `seconds` added to all its times. */
export function shifted(transcript: Transcript, seconds: number): Transcript {
  const later = (time: number): number => Math.round((time + seconds) * 1000) / 1000;
  const move = <T extends { start: number; end: number }>(part: T): T => {
    const [start, end] = [part.start, part.end].map(later);
    return { ...part, start, end };
  };
  const words = transcript.words.map(({ phones, ...word }) => ({
    ...move(word),
    ...(phones && { phones: phones.map((phone) => ({ ...move(phone), states: phone.states.map(move) })) }),
  }));
  const hypotheses = transcript.hypotheses?.map((steps) => steps.map((step) => ({ ...step, end: later(step.end) })));
  return { ...transcript, words, ...(hypotheses && { hypotheses }) };
}
