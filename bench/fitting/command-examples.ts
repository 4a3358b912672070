import { CleanedAudio } from "#hub/asr/engines/sphinx/cleaned-audio";
import { SphinxTranscriber } from "#hub/asr/engines/sphinx/sphinx-transcriber";
import { findWhisperModel } from "#hub/asr/engines/whisper/models";
import { WhisperNetwork } from "#hub/asr/engines/whisper/network";
import { Tokenizer } from "#hub/asr/engines/whisper/tokenizer";
import { WhisperTranscriber } from "#hub/asr/engines/whisper/whisper-transcriber";
import { Utterance } from "#hub/asr/utterance";
import type { TrainedProfile } from "#hub/profile/training";
import { recognizeText } from "#hub/sentences/recognize";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { train } from "../support/decoders.js";
import { progress } from "../support/report.js";
import type { Example } from "./logistic.js";
import type { Trial, TrialSet } from "./trials.js";

/** An example is true if the engine's best sentence means what was said. */
async function exampleOf(
  evidence: object,
  sentence: string[],
  trial: Trial,
  trained: TrainedProfile,
  set: TrialSet,
): Promise<Example> {
  const isTrue = (await trial.isRight?.(await recognizeText(trained, sentence.join(" ")), trained)) ?? false;
  return { evidence, isTrue, weight: isTrue ? 1 : set.costOfError, set: set.name };
}

export async function whisperExamples(sets: TrialSet[]): Promise<Example[]> {
  const model = findWhisperModel(readProfile(BUILT_IN_PROFILE, [], process.env, []));
  const network = await WhisperNetwork.load(model, 1);
  const tokenizer = new Tokenizer(model, network.config);
  const examples: Example[] = [];
  for (const set of sets) {
    progress(`Whisper: ${set.name}, ${set.trials.length} clips`);
    const trained = await train(set.profile);
    const transcriber = new WhisperTranscriber(network, tokenizer, trained.grammar, trained.profile.settings);
    for (const trial of set.trials) {
      const utterance = Utterance.of(trial.samples);
      const speech = utterance.findSpeech();
      const verdict = speech && (await transcriber.hear(utterance, speech));
      if (verdict?.evidence) examples.push(await exampleOf(verdict.evidence, verdict.sentence, trial, trained, set));
    }
  }
  return examples;
}

export async function sphinxExamples(sets: TrialSet[]): Promise<{ sentences: Example[]; words: Example[] }> {
  const [sentences, words]: Example[][] = [[], []];
  for (const set of sets) {
    progress(`SoundSwallower: ${set.name}, ${set.trials.length} clips`);
    const trained = await train(set.profile);
    const transcriber = await SphinxTranscriber.create(trained.grammar, trained.profile.settings);
    for (const trial of set.trials) {
      const utterance = Utterance.of(trial.samples);
      const [speech, audio] = [utterance.findSpeech(), new CleanedAudio(utterance, "auto")];
      const cut = speech && (await audio.cut(speech));
      const found = cut && transcriber.search(cut.samples);
      audio.close();
      if (!cut || !found?.evidence) continue;
      const evidence = { ...found.evidence.sentence, ...transcriber.secondPass(cut, found.sentence) };
      const example = await exampleOf(evidence, found.sentence, trial, trained, set);
      sentences.push(example);
      // In a sentence that is nearly right, it is not known which words are wrong.
      if (example.isTrue || !trial.isRight)
        words.push(...found.evidence.words.map((evidence) => ({ ...example, evidence, weight: 1 })));
    }
    transcriber.close();
  }
  return { sentences, words };
}
