import type { Hypothesis } from "#shared/protocol/transcript";
import { stepsOf } from "../../nbest/hypotheses.js";
import { type Candidate, FREE_WORD_COST } from "./beam-search.js";
import type { EncodedSpeech } from "./encoded-speech.js";
import { sum } from "./evidence.js";
import type { WordSpan } from "./grammar-cursor.js";
import { timedWords } from "./written-words.js";

/**
 * A candidate as a hypothesis. Its score is the mean of those with and without the prompt, as for the confidence. What
 * belongs to no word, such as punctuation and courtesy, is a last step of its own.
 */
export function candidateSteps(
  candidate: Candidate & { unprompted?: number[] },
  words: WordSpan[],
  { speech, offset }: EncodedSpeech,
): Hypothesis {
  const { tokens, score, unprompted, freeWords = 0 } = candidate;
  const ofTokens = tokens.map((token, at) => (token.score + (unprompted?.[at] ?? token.score)) / 2);
  // A token such as "25" is several words, which share its score.
  const sharers = (at: number): number => words.filter(({ first, last }) => first <= at && at <= last).length;
  const ofWords = words.map(({ first, last }) =>
    sum(ofTokens.slice(first, last + 1).map((own, at) => own / sharers(first + at))),
  );
  const steps = stepsOf(timedWords(words, candidate, speech, offset), (index) => ofWords[index]);
  const total = unprompted ? (score + sum(unprompted)) / 2 : score;
  const end = steps.at(-1)?.end ?? 0;
  return [...steps, { end, acoustic: total - sum(ofWords), language: -FREE_WORD_COST * freeWords }];
}
