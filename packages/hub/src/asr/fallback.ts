import { SAMPLE_RATE } from "#shared/audio/pcm";
import type { HeardWord, Transcript } from "#shared/protocol/transcript";
import type { Profile } from "#shared/settings/profile";
import { type OpenEngine, openEngineFor } from "./open-engine.js";
import type { DecodeOptions } from "./transcriber.js";

export type GrammarEngine = (samples: Int16Array, options?: DecodeOptions) => Promise<Transcript>;

/** A second try at speech that the grammar rejected. */
async function rescue(
  first: Transcript,
  samples: Int16Array,
  grammar: GrammarEngine,
  open: OpenEngine,
  options?: DecodeOptions,
): Promise<Transcript> {
  const started = performance.now();
  const [embedded, whole] = await Promise.all([grammar(samples, { ...options, isEmbedded: true }), open(samples)]);
  const seconds = first.seconds + (performance.now() - started) / 1000;
  // An engine without word times is a far better one, whose text needs no help.
  const hasTimes = whole.words.some(({ start, end }) => end - start < samples.length / SAMPLE_RATE);
  if (embedded.rejection || !hasTimes) return whole.rejection ? first : { ...whole, seconds };
  // The grammar hears its own sentence best. The open engine gives what was said around it.
  const [start, end] = [embedded.words[0].start, embedded.words[embedded.words.length - 1].end];
  const before = whole.words.filter((word) => middle(word) < start);
  const after = whole.words.filter((word) => middle(word) > end);
  return { words: [...before, ...embedded.words, ...after], confidence: embedded.confidence, seconds };
}

function middle({ start, end }: HeardWord): number {
  return (start + end) / 2;
}

/** Gives the first transcript back if there is nothing to try. Otherwise it calls `onTry` first. */
export type SecondTry = (
  first: Transcript,
  samples: Int16Array,
  options: DecodeOptions,
  onTry?: () => void,
) => Promise<Transcript>;

/** What follows the grammar's own try, where mixed recognition is on. Throws if the open engine is missing. */
export function secondTryFor(profile: Profile, grammar: GrammarEngine): SecondTry {
  const open = openEngineFor(profile);
  return async (first, samples, options, onTry) => {
    if (first.rejection !== "low-confidence" && first.rejection !== "no-match") return first;
    onTry?.();
    return rescue(first, samples, grammar, open, options);
  };
}
