/** Why a command was not acted on. docs/mqtt.md explains each. */
export type RejectionReason =
  | "no-audio"
  | "no-speech"
  | "no-match"
  | "low-confidence"
  | "negated"
  | "too-long"
  | "too-late"
  | "audio-lost"
  | "error";

/** Times are seconds from the start of the audio. */
export interface HeardWord {
  word: string;
  start: number;
  end: number;
  confidence: number;
}

/** What was heard. It must not be acted on if it has a `rejection`. */
export interface Transcript {
  words: HeardWord[];
  /** From 0 to 1: how likely it is that these words were said. */
  confidence: number;
  rejection?: RejectionReason;
  /** The time that the last decode took. */
  seconds: number;
}

export function rejected(rejection: RejectionReason): Transcript {
  return { words: [], confidence: 0, rejection, seconds: 0 };
}

export function heardText({ words }: Transcript): string {
  return words.map(({ word }) => word).join(" ");
}
