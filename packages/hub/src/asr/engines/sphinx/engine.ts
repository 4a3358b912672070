import type { Engine } from "../../transcriber.js";
import { type ClipScorer, loadClipScorer } from "./clip-scorer.js";
import { SphinxTranscriber } from "./sphinx-transcriber.js";

/** The SoundSwallower engine. All its transcribers share one acoustic scorer. */
export function sphinxEngine(): Engine {
  let scorer: Promise<ClipScorer> | undefined;
  return {
    async transcriberFor(grammar, settings) {
      scorer ??= loadClipScorer(grammar.model);
      return SphinxTranscriber.create(grammar, settings, await scorer);
    },
  };
}
