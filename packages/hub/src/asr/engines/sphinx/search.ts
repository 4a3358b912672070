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
  /** Returns no words if no sentence fits. A partial search may end mid-sentence. No state is kept between searches. */
  search(frames: readonly ScoredFrame[], isPartial?: boolean): DecodedWord[];
  close(): void;
}
