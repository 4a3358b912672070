import { FRAMES_PER_SECOND } from "#shared/audio/pcm";
import type { Hypothesis } from "#shared/protocol/transcript";
import { align } from "#shared/sphinx/alignment";
import { STATES_PER_PHONE } from "#shared/sphinx/model-definition";
import type { Clip } from "#shared/sphinx/scored-clip";
import { stateChain } from "#shared/sphinx/state-chain";
import { soundsOf } from "./confidence.js";
import { withoutSentences, wordLogProbabilities } from "./other-sentences.js";
import type { DecodedWord, Search } from "./search.js";

/** Up to `count` sentences, the best first. Each is found by a search without those that were found before. */
export function bestSentences(
  search: Search,
  { frames }: Clip,
  count: number,
  isFiller: (word: string) => boolean,
): DecodedWord[][] {
  const found: DecodedWord[][] = [];
  for (let next = search.search(frames); next.length > 0 && found.push(next) < count; ) {
    const sentences = found.map((decoded) => decoded.map(({ word }) => word).filter((word) => !isFiller(word)));
    const rest = withoutSentences(search.grammar, sentences, isFiller);
    next = rest ? search.searchWidely(frames, rest) : [];
  }
  return found;
}

/**
 * Scores decoded words as the search does, since it reports no scores itself. `first` is the frame of the utterance at
 * which the clip begins. Undefined if they do not fit into the clip, or are no sentence.
 */
export function scoredSteps(decoded: DecodedWord[], clip: Clip, first: number, search: Search): Hypothesis | undefined {
  const { language, word: wordOdds, pause: pauseOdds } = search.weights;
  const sounds = soundsOf(decoded, clip.frames.length);
  const chain = stateChain(sounds, clip.model);
  const phones = align(clip.frames, chain)?.phones;
  const logs = wordLogProbabilities(
    search.grammar,
    decoded.map(({ word }) => word),
  );
  if (!phones || !logs) return undefined;
  let at = 0;
  const steps: Hypothesis = sounds.map((sound) => ({
    ...(sound === null
      ? { language: Math.log(pauseOdds * wordOdds) }
      : { word: decoded[at].word, language: logs[at++] + Math.log(wordOdds) }),
    end: 0,
    acoustic: 0,
  }));
  for (const [index, { sound, bounds, scoreGap }] of phones.entries()) {
    let score = -scoreGap;
    for (let state = 0; state < STATES_PER_PHONE; state++) {
      const inChain = index * STATES_PER_PHONE + state;
      score += (bounds[state + 1] - bounds[state] - 1) * chain.stay[inChain] + chain.leave[inChain];
    }
    steps[sound].acoustic += score / language;
    steps[sound].end = (first + bounds[STATES_PER_PHONE]) / FRAMES_PER_SECOND;
  }
  return first > 0 ? [{ end: first / FRAMES_PER_SECOND, acoustic: 0, language: 0 }, ...steps] : steps;
}
