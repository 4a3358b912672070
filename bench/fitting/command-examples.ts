import { examine } from "#hub/asr/engines/sphinx/confidence";
import { Recognizer } from "#hub/asr/engines/sphinx/recognizer";
import { Utterance } from "#hub/asr/utterance";
import { recognizeText } from "#hub/sentences/recognize";
import type { TrainedProfile } from "#hub/training";
import type { Clip } from "#shared/acoustic/scored-clip";
import type { Intent } from "#shared/intent";
import { BUILT_IN_PROFILE } from "#shared/settings/profile";
import { shortProfile } from "../parts/rejection.js";
import { type Corpus, forFitting, isRight, profileOf, RECORDED_PHRASES } from "../support/corpus.js";
import { train } from "../support/decoders.js";
import { padded, withNoise } from "../support/noise.js";
import { progress } from "../support/report.js";
import type { Example } from "./logistic.js";

/** The orders are the only whole commands in real voices, so they count for more. */
const ORDER_WEIGHT = 4;

type Listener = { trained: TrainedProfile; recognizer: Recognizer };

async function listenerFor(profile: string): Promise<Listener> {
  const trained = await train(profile);
  return { trained, recognizer: await Recognizer.create(trained.profile, trained.grammar) };
}

async function scoredSpeech(samples: Int16Array, { recognizer }: Listener): Promise<Clip> {
  const utterance = new Utterance("auto");
  Array.from(utterance.push(samples));
  const speech = await utterance.findSpeech(true);
  const clip = recognizer.scoreClip(speech ? utterance.cut(speech).samples : new Int16Array());
  utterance.close();
  return clip;
}

/** True examples are commands that were decoded right. False ones are speech that its grammar does not hold. */
export async function commandExamples(corpus: Corpus): Promise<{ sentences: Example[]; words: Example[] }> {
  const [noise, commands] = [corpus.noise(), corpus.homeCommands()];
  const profiles = [
    corpus.coffeeProfile,
    profileOf(commands.map(({ text }) => text)),
    shortProfile(),
    BUILT_IN_PROFILE,
  ];
  const [coffee, home, short, builtIn] = await Promise.all(profiles.map(listenerFor));
  const sentences: Example[] = [];
  const words: Example[] = [];

  async function add(
    samples: Int16Array,
    strangers: Listener[],
    own?: [Listener, (intent: Intent) => boolean],
  ): Promise<void> {
    const clip = await scoredSpeech(samples, home);
    for (const listener of [...strangers, ...(own ? [own[0]] : [])]) {
      const decoded = listener.recognizer.engine.search(clip.frames);
      const evidence = examine(decoded, clip);
      const isTrue = listener === own?.[0];
      if (
        !evidence ||
        (isTrue && !own[1](await recognizeText(listener.trained, decoded.map(({ word }) => word).join(" "))))
      )
        continue;
      sentences.push({ evidence: evidence.sentence, isTrue, weight: listener === coffee ? ORDER_WEIGHT : 1 });
      words.push(...evidence.words.map((ofWord) => ({ evidence: ofWord, isTrue, weight: 1 })));
    }
  }

  for (const decibels of [undefined, 8]) {
    progress(`Commands, ${decibels ? "in noise" : "clean"}`);
    const mixed = (samples: Int16Array, seed: number): Int16Array =>
      withNoise(padded(samples, 0.25), noise, decibels, seed);
    for (const [seed, order] of forFitting(corpus.orders()).entries()) {
      await add(mixed(order.samples, seed), [builtIn], [coffee, (intent) => isRight(order, intent)]);
    }
    for (const [index, { samples, isHeldOut }] of commands.entries()) {
      if (!isHeldOut) await add(mixed(samples, index), [short], [home, ({ intent }) => intent.name === String(index)]);
    }
    for (const phrase of RECORDED_PHRASES) {
      for (const [seed, { samples }] of forFitting(corpus.wakeClips(phrase, decibels ? 24 : 60)).entries()) {
        await add(mixed(samples, seed), [home, builtIn], [short, ({ text }) => text === phrase]);
      }
    }
  }
  progress("Talk");
  for (const { samples } of forFitting(corpus.talkPieces())) await add(samples, [home, builtIn, short]);
  return { sentences, words };
}
