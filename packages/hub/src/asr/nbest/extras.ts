import type { Transcript } from "#shared/protocol/transcript";
import { type Alternative, alternativesOf } from "./hypotheses.js";
import { type Lattice, latticeOf } from "./lattice.js";

export const MOST_ALTERNATIVES = 100;
/** A search is for at least this many, so that a short list is the start of a longer one. A lattice holds them all. */
const LEAST_SOUGHT = 10;

/** What a user may ask for beside the result. */
export interface Extras {
  /** Up to so many `alternatives`. */
  nbest?: number;
  lattice?: boolean;
}

export function isListLength(nbest: number): boolean {
  return Number.isInteger(nbest) && nbest >= 1 && nbest <= MOST_ALTERNATIVES;
}

/** How many hypotheses the engine is to search for. Undefined if none are needed. */
export function countToSeek({ nbest, lattice }: Extras): number | undefined {
  return nbest || lattice ? Math.max(nbest ?? 0, LEAST_SOUGHT) : undefined;
}

export function extrasOf(
  transcript: Transcript,
  audioSeconds: number,
  { nbest, lattice }: Extras,
): { alternatives?: Alternative[]; lattice?: Lattice } {
  return {
    ...(nbest && { alternatives: alternativesOf(transcript, nbest) }),
    ...(lattice && { lattice: latticeOf(transcript, audioSeconds) }),
  };
}
