import type { TrainedProfile } from "#hub/profile/training";
import { recognizeText } from "#hub/sentences/recognize";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import type { Intent } from "#shared/protocol/intent";
import { BUILT_IN_PROFILE } from "#shared/settings/profile";
import { type Corpus, forFitting, isRight, profileOf, RECORDED_PHRASES, shortProfile } from "../support/corpus.js";
import { COMMANDS, FLITE_VOICES, NEAR_MISSES, spoken, withoutCourtesy } from "../support/home-speech.js";
import { padded, withNoise } from "../support/noise.js";
import { namesRemovedValue, reducedCoffeeProfile } from "../support/reduced-grammar.js";
import { acrossRoom, type Background } from "../support/room.js";

export interface Trial {
  samples: Int16Array;
  /** Without it, nothing may be acted on. */
  isRight?(heard: Intent, trained: TrainedProfile): boolean | Promise<boolean>;
}

export interface TrialSet {
  name: string;
  profile: string;
  trials: Trial[];
  /** How many refused commands one wrong action counts for. */
  costOfError: number;
}

type Place = Background | "close" | "close in noise";

/** What the confidence of an engine is fitted on. No speaker, house or noise of it is measured on. */
export function trialSets(corpus: Corpus, engine: "whisper" | "sphinx"): TrialSet[] {
  const surroundings = corpus.surroundings("fitting");
  const placed = (trials: Trial[], places: Place[]): Trial[] =>
    trials.map(({ samples, isRight }, seed) => {
      const place = places[seed % places.length];
      if (place === "close") return { samples: padded(samples, 0.25), isRight };
      if (place === "close in noise")
        return { samples: withNoise(padded(samples, 0.25), surroundings.kitchen, 8, seed), isRight };
      return { samples: acrossRoom(samples, place, surroundings, seed).samples, isRight };
    });
  const set = (name: string, profile: string, trials: Trial[], places: Place[], costOfError: number): TrialSet => ({
    name: `${name} (${places.join(", ")})`,
    profile,
    trials: placed(trials, places),
    costOfError,
  });
  const meaning = (text: string) => async (heard: Intent, trained: TrainedProfile) => {
    const meant = await recognizeText(trained, text);
    return meant.intent.name === heard.intent.name && JSON.stringify(meant.slots) === JSON.stringify(heard.slots);
  };
  const inVoices = (texts: string[]): [string, Int16Array][] =>
    texts.flatMap((text) => FLITE_VOICES.map((voice): [string, Int16Array] => [text, spoken(text, voice)]));

  const orders = forFitting(corpus.orders());
  const coffee = orders.map((order): Trial => ({ samples: order.samples, isRight: (heard) => isRight(order, heard) }));
  const commands = inVoices(COMMANDS).map(([text, samples]) => ({ samples, isRight: meaning(withoutCourtesy(text)) }));
  const nearMisses = inVoices(NEAR_MISSES).map(([, samples]) => ({ samples }));
  const home = corpus.homeCommands();
  const homeTrials = home.map(({ samples, text }) => ({ samples, isRight: meaning(text) }));
  const names = RECORDED_PHRASES.flatMap((phrase) =>
    corpus
      .wakeClips(phrase, 20)
      .filter((_, index) => index % 2 === 0)
      .map(({ samples }) => ({ samples, isRight: meaning(phrase) })),
  );
  const talk = (offset: number): Trial[] =>
    forFitting(corpus.talkPieces())
      .filter((_, index) => index % 6 === offset)
      .map(({ samples }) => ({ samples }));
  const both: Place[] = ["close", "quiet"];
  const hard: Place[][] =
    engine === "whisper"
      ? [["television"], ["kitchen", "music"]]
      : [
          ["close", "close in noise"],
          ["television", "kitchen", "close"],
        ];
  return [
    set("orders", corpus.coffeeProfile, coffee, ["quiet"], engine === "whisper" ? 1 : 9),
    ...hard.map((places) => set("orders", corpus.coffeeProfile, coffee, places, engine === "whisper" ? 1 : 1.5)),
    set(
      "orders with a value taken out",
      reducedCoffeeProfile(corpus),
      orders.filter(namesRemovedValue).map(({ samples }) => ({ samples })),
      engine === "whisper" ? ["quiet"] : both,
      engine === "whisper" ? 2 : 0.5,
    ),
    set("sample sentences", BUILT_IN_PROFILE, commands, both, 1.5),
    set("near misses", BUILT_IN_PROFILE, nearMisses, both, engine === "whisper" ? 2 : 1),
    set(
      "home commands",
      profileOf(home.map(({ text }) => text)),
      homeTrials,
      ["close", "quiet", "television", "kitchen"],
      1.5,
    ),
    set("single names", shortProfile(), names, both, 1.5),
    set("talk", BUILT_IN_PROFILE, talk(0), both, 4),
    set("talk against short commands", shortProfile(), talk(3), both, 4),
    // Whisper's adapter was trained on the talk above, and hears it better than a stranger's.
    ...(engine === "whisper" ? [set("strangers' talk", shortProfile(), spareTalk(corpus), ["quiet"], 2)] : []),
  ];
}

/** Pieces of 1 to 2 s. The English sentences are the last. */
function spareTalk(corpus: Corpus): Trial[] {
  const talk = corpus.spareSentences();
  return Array.from({ length: 240 }, (_, index) => ({
    samples: talk.subarray(-5 * SAMPLE_RATE * (index + 1)).subarray(0, SAMPLE_RATE * (1 + (index % 5) / 4)),
  }));
}
