import type { ScoredFrame } from "#shared/acoustic/scorer";
import type { Pronunciation } from "#shared/lexicon";

/** Times are frames from the start of the samples. */
export interface DecodedWord {
  word: string;
  pronunciation: Pronunciation;
  start: number;
  end: number;
}

/** Finds the sentence of a grammar that fits some speech best. Whether it fits well is judged elsewhere. */
export interface Engine {
  /** Gives no words if no sentence fits. The result does not depend on what was decoded before. */
  search(frames: readonly ScoredFrame[]): DecodedWord[];
  close(): void;
}
