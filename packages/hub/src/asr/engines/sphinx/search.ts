import type { Pronunciation } from "#shared/language/pronunciation/dictionary";
import type { ScoredFrame } from "#shared/sphinx/scorer";

/** Times are frames from the start of the samples. */
export interface DecodedWord {
  word: string;
  pronunciation: Pronunciation;
  start: number;
  end: number;
}

/** Finds the sentence of a grammar that fits some speech best. Whether it fits well is judged elsewhere. */
export interface Search {
  /** Gives no words if no sentence fits. A partial search may stop within a sentence. Earlier searches have no bearing. */
  search(frames: readonly ScoredFrame[], isPartial?: boolean): DecodedWord[];
  close(): void;
}
