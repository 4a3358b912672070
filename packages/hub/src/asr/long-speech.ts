import { FRAME_SAMPLES, SAMPLE_RATE } from "#shared/audio/pcm";
import { shifted, type Transcript } from "#shared/protocol/transcript";
import { levelsOf } from "#shared/vad/level";
import { joinedHypotheses, withHypotheses } from "./nbest/hypotheses.js";
import { type OpenEngine, rounded } from "./transcriber.js";

/** A cut is made in the middle of the quietest stretch of this many frames. */
const PAUSE_FRAMES = 20;

/** Lets an engine that takes only short recordings take any. A long one is cut at its pauses. */
export function inPieces(engine: OpenEngine, mostSeconds: number): OpenEngine {
  return async (samples, options) => {
    const pieces: Transcript[] = [];
    for (let start = 0; start < samples.length || pieces.length === 0; ) {
      const length = pieceLength(samples.subarray(start), Math.round(mostSeconds * SAMPLE_RATE));
      const piece = await engine(samples.subarray(start, start + length), options);
      // A text with a hole in it could mean something else.
      if (piece.rejection && piece.rejection !== "no-speech" && piece.rejection !== "no-audio") return piece;
      pieces.push(shifted(piece, start / SAMPLE_RATE));
      start += length;
    }
    const words = pieces.flatMap((piece) => piece.words);
    if (words.length === 0) return pieces[0];
    const total = (of: (piece: Transcript) => number): number => pieces.reduce((sum, piece) => sum + of(piece), 0);
    const confidence = rounded(total((piece) => piece.confidence * piece.words.length) / words.length);
    const whole = { words, confidence, seconds: total(({ seconds }) => seconds) };
    return options?.nbest ? withHypotheses(whole, joinedHypotheses(pieces, options.nbest), options.nbest) : whole;
  };
}

function pieceLength(samples: Int16Array, most: number): number {
  if (samples.length <= most) return samples.length;
  const levels = levelsOf(samples.subarray(0, most));
  let [cut, quietest] = [levels.length, Number.POSITIVE_INFINITY];
  for (let end = levels.length; end >= levels.length / 2 + PAUSE_FRAMES; end--) {
    const level = Math.max(...levels.slice(end - PAUSE_FRAMES, end));
    if (level < quietest) [cut, quietest] = [end - PAUSE_FRAMES / 2, level];
  }
  return Math.max(1, cut) * FRAME_SAMPLES;
}
