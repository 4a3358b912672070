import type { Engine } from "../../transcriber.js";
import type { WhisperModel } from "./checkpoint.js";
import { WhisperNetwork } from "./network.js";
import { phraseEvidence, phraseOdds } from "./phrase-check.js";
import { Tokenizer } from "./tokenizer.js";
import { WhisperTranscriber } from "./whisper-transcriber.js";

export async function whisperEngine(model: WhisperModel, threads: number): Promise<Engine> {
  const network = await WhisperNetwork.load(model, threads);
  const tokenizer = new Tokenizer(model, network.config);
  return {
    transcriberFor: async (grammar, settings) => new WhisperTranscriber(network, tokenizer, grammar, settings),
    checkPhrase: async (check) => phraseOdds(await phraseEvidence(check, network, tokenizer), network.training),
  };
}
