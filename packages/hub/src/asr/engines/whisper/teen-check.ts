import { FRAME_SAMPLES, secondsToFrames } from "#shared/audio/pcm";
import { joinWords } from "#shared/language/words";
import type { Transcript } from "#shared/protocol/transcript";
import type { Grammar } from "../../grammar.js";
import type { ClipScorer } from "../sphinx/clip-scorer.js";
import { alignedWords, isTooShortForTeen, teenDoubtIn } from "../sphinx/teen-or-ty.js";

/** Whisper's choice stands if the other number is less likely than this. */
const LEAST_LIKELIHOOD = 0.05;
const MARGIN_FRAMES = 20;

let scorer: Promise<ClipScorer> | undefined;

/**
 * Whisper leans to "15 minutes" over "50 minutes", since it has read that more often. Where it is in doubt, the length
 * of the sounds decides. `offset` is the frame of the utterance at which the samples begin.
 */
export async function checkTeens(
  transcript: Transcript,
  samples: Int16Array,
  offset: number,
  grammar: Grammar,
): Promise<Transcript> {
  const { words, alternatives = [] } = transcript;
  const sentence = words.map(({ word }) => word);
  const doubt = teenDoubtIn(grammar, sentence);
  const rank = doubt ? alternatives.findIndex(({ text }) => text === joinWords(doubt.other)) : -1;
  if (!doubt || rank < 0 || alternatives[rank].likelihood < LEAST_LIKELIHOOD) return transcript;
  scorer ??= import("../sphinx/clip-scorer.js").then(({ loadClipScorer }) => loadClipScorer(grammar.model));
  const [start, end] = [
    Math.max(0, secondsToFrames(words[0].start) - offset - MARGIN_FRAMES),
    secondsToFrames(words[words.length - 1].end) - offset + MARGIN_FRAMES,
  ];
  const clip = (await scorer)(samples.subarray(start * FRAME_SAMPLES, end * FRAME_SAMPLES));
  const phones = alignedWords(clip, grammar, sentence);
  if (!phones || !isTooShortForTeen(phones, doubt.at)) return transcript;
  return {
    ...transcript,
    words: words.with(doubt.at, { ...words[doubt.at], word: doubt.other[doubt.at] }),
    runnerUp: rank === 1 ? transcript.runnerUp && { ...transcript.runnerUp, words } : undefined,
    alternatives: alternatives
      .with(0, { ...alternatives[0], text: alternatives[rank].text })
      .with(rank, { ...alternatives[rank], text: alternatives[0].text }),
  };
}
