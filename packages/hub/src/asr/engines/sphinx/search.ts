import type { Pronunciation } from "#shared/language/pronunciation/dictionary";
import type { ScoredFrame } from "#shared/sphinx/scorer";
import type { WeightedGrammar } from "../../grammar.js";

/** Times are frames from the start of the samples. */
export interface DecodedWord {
  word: string;
  pronunciation: Pronunciation;
  start: number;
  end: number;
}

/** Finds the sentence of a grammar that fits some speech best. Whether it fits well is judged elsewhere. */
export interface Search {
  readonly grammar: WeightedGrammar;
  /** How much the grammar counts against the sound, and the probability by which each word and pause is penalised. */
  readonly weights: Record<"language" | "word" | "pause", number>;
  /** Returns no words if no sentence fits. A partial search may end mid-sentence. No state is kept between searches. */
  search(frames: readonly ScoredFrame[], isPartial?: boolean): DecodedWord[];
  /** Searches another grammar of the same words, and prunes so little that a poor fit is found too. */
  searchWidely(frames: readonly ScoredFrame[], grammar: WeightedGrammar): DecodedWord[];
  close(): void;
}
