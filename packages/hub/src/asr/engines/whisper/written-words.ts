import { FRAMES_PER_SECOND } from "#shared/audio/pcm";
import { heardLetterwise, heardWords, isUnspaced } from "#shared/language/words";
import type { HeardWord } from "#shared/protocol/transcript";
import { rounded } from "../../transcriber.js";
import type { Span } from "../../utterance.js";
import type { Candidate } from "./beam-search.js";
import { sum } from "./evidence.js";
import type { WordSpan } from "./grammar-cursor.js";
import type { Tokenizer } from "./tokenizer.js";

/** The words of a free hypothesis. If Whisper repeated the text, as it does on short audio, the repeat is dropped. */
export function writtenWords({ tokens }: Candidate, tokenizer: Tokenizer): WordSpan[] {
  const starts = [...tokens.keys()].filter((at) => at === 0 || tokenizer.bytes[tokens[at].token]?.startsWith(" "));
  const words = starts.flatMap((first, index) => {
    const own = tokens.slice(first, starts[index + 1] ?? -1).map(({ token }) => token);
    if (isUnspaced(tokenizer.decode(own))) return unspacedWords(own, first, tokenizer);
    const last =
      first +
      Math.max(
        0,
        own.findLastIndex((token) => tokenizer.isWord(token)),
      );
    return heardWords(tokenizer.decode(own)).map((word) => ({ word, first, last }));
  });
  const repeatsFrom = (start: number): boolean =>
    start > 1 &&
    words.length - start > 1 &&
    words.slice(start).every(({ word }, at) => word === words[at % start].word);
  const repeat = words.findIndex((_, start) => repeatsFrom(start));
  return repeat < 0 ? words : words.slice(0, repeat);
}

/** The words of tokens that have no spaces between them. `offset` is the index of the first token. */
function unspacedWords(tokens: number[], offset: number, tokenizer: Tokenizer): WordSpan[] {
  const wordsIn = (length: number): string[] =>
    heardLetterwise(tokenizer.decode(tokens.slice(0, length)).replaceAll("\ufffd", ""));
  const soFar = tokens.map((_, at) => wordsIn(at + 1));
  const words = wordsIn(tokens.length);
  const lasts = words.map((word, index) => soFar.findIndex((some) => some[index] === word));
  return words.map((word, index) => ({
    word,
    first: offset + Math.min(lasts[index], index > 0 ? lasts[index - 1] + 1 : 0),
    last: offset + lasts[index],
  }));
}

/**
 * Gives words their confidences, and times with no gaps between them. `offset` is the frame of the utterance at which
 * the encoder's audio began.
 */
export function timedWords(
  words: WordSpan[],
  { tokens, alignment }: Candidate,
  speech: Span,
  offset: number,
): HeardWord[] {
  const frames = alignment.frames().map((frame) => frame + offset);
  // Words meet halfway between their tokens. Polite phrases before or after the sentence keep their own time.
  const edge = (before: number, after: number): number => (frames[before] + frames[after]) / 2;
  const [first, last] = [words[0]?.first ?? 0, words.at(-1)?.last ?? 0];
  const bounds = [
    first > 0 ? edge(first - 1, first) : speech.start,
    ...words.slice(1).map((word, index) => edge(words[index].last, word.first)),
    frames.length - last > 2 ? edge(last, last + 2) : speech.end,
  ];
  for (let at = 1; at < bounds.length; at++) bounds[at] = Math.max(bounds[at], bounds[at - 1] + 1);
  return words.map(({ word, first, last }, index) => ({
    word,
    start: Math.round(bounds[index]) / FRAMES_PER_SECOND,
    end: Math.round(bounds[index + 1]) / FRAMES_PER_SECOND,
    confidence: rounded(Math.exp(sum(tokens.slice(first, last + 1).map(({ score }) => score)))),
  }));
}
