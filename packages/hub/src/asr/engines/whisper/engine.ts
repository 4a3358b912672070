import type { Engine } from "../../transcriber.js";
import type { WhisperModel } from "./checkpoint.js";
import { WhisperNetwork } from "./network.js";
import { PhraseChecker } from "./phrase-checker.js";
import { Tokenizer } from "./tokenizer.js";
import { WhisperTranscriber } from "./whisper-transcriber.js";

/** The Whisper engine. Its transcribers and its wake phrase check share one loaded network. */
export async function whisperEngine(model: WhisperModel, threads: number): Promise<Engine> {
  const network = await WhisperNetwork.load(model, threads);
  const tokenizer = new Tokenizer(model, network.config);
  const checker = new PhraseChecker(network, tokenizer);
  return {
    transcriberFor: async (grammar, settings) => new WhisperTranscriber(network, tokenizer, grammar, settings),
    checkPhrase: (check) => checker.oddsOf(check),
  };
}
