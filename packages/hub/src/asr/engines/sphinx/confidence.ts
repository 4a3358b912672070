import { type AlignedPhone, align } from "#shared/sphinx/alignment";
import { type Evidence, gatherEvidence, type Weights } from "#shared/sphinx/evidence";
import { STATES_PER_PHONE } from "#shared/sphinx/model-definition";
import type { Clip } from "#shared/sphinx/scored-clip";
import { type Sound, stateChain } from "#shared/sphinx/state-chain";
import type { DecodedWord } from "./search.js";

/**
 * Whether a second decoding, of less cleaned audio, gave the same meaning. This counts towards the confidence of
 * reverberant speech, because cleaning makes wrong sentences fit better too.
 */
export interface SecondReading {
  /** Each is 1 or 0, and both are 0 if there was no echo. */
  confirmed: number;
  disputed: number;
}

/** These and WORD_WEIGHTS are the logistic confidence models, fitted by `npm run bench:fit`. */
export const SENTENCE_WEIGHTS: Weights<Evidence & SecondReading> = {
  scoreGap: -1.21,
  looseScoreGap: -0.0311,
  freeScoreGap: 3.63,
  hurried: -3.06,
  brevity: 1.56,
  pace: -1.34,
  worstWord: -0.677,
  unexplained: -3.28,
  confirmed: -0.971,
  disputed: -2.28,
  bias: 6.16,
};
export const WORD_WEIGHTS: Weights = {
  scoreGap: -0.623,
  looseScoreGap: 0.348,
  freeScoreGap: 0.181,
  hurried: 0.34,
  bias: 2.21,
};

export interface SentenceEvidence {
  sentence: Evidence;
  words: Evidence[];
  phonesOfWords: AlignedPhone[][];
  senones: Uint16Array;
}

/** The pronunciations of the decoded words in order, with a pause (null) in each gap that is long enough for one. */
export function soundsOf(words: readonly DecodedWord[], frameCount: number): Sound[] {
  const pause = (frames: number): Sound[] => (frames >= STATES_PER_PHONE ? [null] : []);
  const spoken = words.flatMap(({ start, pronunciation }, index) => [
    ...pause(start - (words[index - 1]?.end ?? 0)),
    pronunciation,
  ]);
  return [...spoken, ...pause(frameCount - (words.at(-1)?.end ?? 0))];
}

/** Force-aligns a hypothesis to the audio to get its confidence features, since the decoder gives no confidence. */
export function alignHypothesis(words: readonly DecodedWord[], clip: Clip): SentenceEvidence | undefined {
  if (words.length === 0) return undefined;
  const sounds = soundsOf(words, clip.frames.length);
  const chain = stateChain(sounds, clip.model);
  const frames = clip.adaptedTo(chain);
  const alignment = align(frames, chain);
  if (!alignment) return undefined;
  const { phones, senones } = alignment;
  const phonesOfWords = sounds.flatMap((sound, index) =>
    sound === null ? [] : [phones.filter((phone) => phone.sound === index)],
  );
  const ofWords = phonesOfWords.map((own) => gatherEvidence(frames, own, sounds, chain.silence));
  return { sentence: gatherEvidence(frames, phones, sounds, chain.silence), words: ofWords, phonesOfWords, senones };
}
