import type { RunnerUp } from "#shared/protocol/transcript";
import { rounded } from "../../transcriber.js";
import type { Training } from "./adapter.js";
import type { Sentence } from "./beam-search.js";
import type { EncodedSpeech } from "./encoded-speech.js";
import { confidenceOf, evidenceOf, marginOf, type Rescored } from "./evidence.js";
import type { Verdict } from "./utterance-verifier.js";
import { timedWords } from "./written-words.js";

/**
 * The second of some sentences that differ in meaning, if the verdict is the first. One that differs in a wildcard is
 * none: its words are just another spelling, or one of countless guesses.
 */
export function runnerUpAmong(
  sentences: Rescored<Sentence>[],
  { transcript, evidence }: Verdict,
  { speech, offset }: EncodedSpeech,
  training: Training,
): RunnerUp | undefined {
  const [best, second, ...competitors] = sentences.toSorted((a, b) => marginOf(b, a));
  if (!second || !evidence || !transcript.alternatives || freeTextOf(best) !== freeTextOf(second)) return undefined;
  const { margin } = evidenceOf({ best, competitors, distance: 0, goesOn: false }, speech);
  return {
    words: timedWords(second.words, second, speech, offset),
    odds: Math.exp(marginOf(second, best)),
    // What the confidence would be if the second did not compete.
    confidenceInEither: rounded(confidenceOf({ ...evidence, margin }, training)),
  };
}

function freeTextOf({ words }: Sentence): string {
  return words.flatMap(({ word, isFree }) => (isFree ? word : [])).join(" ");
}
