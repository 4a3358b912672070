import { rejected } from "#shared/protocol/transcript";
import type { Engine, Transcription } from "../../transcriber.js";
import { hasSentences, literalPart } from "../../wildcard-grammar.js";
import { type ClipScorer, loadClipScorer } from "./clip-scorer.js";
import { SphinxTranscriber } from "./sphinx-transcriber.js";

const NOTHING_TO_HEAR: Transcription = { transcribe: async () => rejected("no-match"), wordsSoFar: async () => [] };

/** The SoundSwallower engine, which cannot hear wildcards. All its transcribers share one acoustic scorer. */
export function sphinxEngine(): Engine {
  let scorer: Promise<ClipScorer> | undefined;
  return {
    async transcriberFor(grammar, settings) {
      const literal = literalPart(grammar);
      if (!hasSentences(literal)) return { grammar: literal, settings, begin: () => NOTHING_TO_HEAR, close() {} };
      scorer ??= loadClipScorer(grammar.model);
      return SphinxTranscriber.create(literal, settings, await scorer);
    },
  };
}
