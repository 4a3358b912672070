import { SAMPLE_RATE } from "#shared/audio/pcm";
import type { HeardWord, Transcript } from "#shared/protocol/transcript";
import type { DecodeOptions, OpenEngine } from "./transcriber.js";

export type GrammarEngine = (samples: Int16Array, options?: DecodeOptions) => Promise<Transcript>;

/** Decodes rejected speech again: the grammar seeks a sentence inside it, and the open engine transcribes all of it. */
async function rescue(
  first: Transcript,
  samples: Int16Array,
  grammar: GrammarEngine | undefined,
  open: OpenEngine,
  options?: DecodeOptions,
): Promise<Transcript> {
  const started = performance.now();
  const [embedded, whole] = await Promise.all([
    grammar?.(samples, { ...options, isEmbedded: true, nbest: undefined }),
    open(samples, { nbest: options?.nbest }),
  ]);
  const seconds = first.seconds + (performance.now() - started) / 1000;
  // Without word times the two results cannot be spliced. Such an engine is a Wyoming server, accurate enough alone.
  const hasTimes = whole.words.some(({ start, end }) => end - start < samples.length / SAMPLE_RATE);
  if (!embedded || embedded.rejection || !hasTimes) return whole.rejection ? first : { ...whole, seconds };
  // Take the sentence from the grammar, which is more accurate, and the words around it from the open engine.
  const [start, end] = [embedded.words[0].start, embedded.words[embedded.words.length - 1].end];
  const before = whole.words.filter((word) => middle(word) < start);
  const after = whole.words.filter((word) => middle(word) > end);
  return { words: [...before, ...embedded.words, ...after], confidence: embedded.confidence, seconds };
}

function middle({ start, end }: HeardWord): number {
  return (start + end) / 2;
}

/** Returns `first` unless it was rejected as low-confidence or no-match. Otherwise calls `onTry` and decodes again. */
export type Fallback = (
  first: Transcript,
  samples: Int16Array,
  options: DecodeOptions,
  onTry?: () => void,
) => Promise<Transcript>;

/** The fallback for speech that the grammar rejects. An open engine that is accurate enough alone gets no `grammar`. */
export function fallbackTo(open: OpenEngine, grammar?: GrammarEngine): Fallback {
  return async (first, samples, options, onTry) => {
    if (first.rejection !== "low-confidence" && first.rejection !== "no-match") return first;
    onTry?.();
    return rescue(first, samples, grammar, open, options);
  };
}
