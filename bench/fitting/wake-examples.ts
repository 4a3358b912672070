import { findWhisperModel } from "#hub/asr/engines/whisper/models";
import { WhisperNetwork } from "#hub/asr/engines/whisper/network";
import { PhraseChecker } from "#hub/asr/engines/whisper/phrase-checker";
import { Tokenizer } from "#hub/asr/engines/whisper/tokenizer";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { silentLog } from "#shared/base/log";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { loadAcousticModel } from "#shared/sphinx/model";
import { bundledModel } from "#shared/sphinx/model-files";
import { SenoneScorer } from "#shared/sphinx/scorer";
import { PhraseCandidates, type PhraseMatch } from "#shared/wake/phrase-candidates";
import { LEAST_UNLIKE_SILENCE, loadPhraseSpotters } from "#shared/wake/phrase-spotter";
import type { Spotter } from "#shared/wake/spotter";
import { readWakePhrases } from "#shared/wake/wake-phrases";
import { type Corpus, forFitting } from "../support/corpus.js";
import { padded } from "../support/noise.js";
import { progress } from "../support/report.js";
import { acrossRoom } from "../support/room.js";
import { logCandidates, profileWith } from "../support/wake-log.js";
import { framesOf, talkStream } from "../support/wake-streams.js";
import type { Example } from "./logistic.js";

/** The orders have these in many real voices, in the middle of a sentence. */
const IN_ORDERS = ["cappuccino", "americano", "espresso", "double shot", "brown sugar", "medium roast"];
/** Nobody in the talk says these, and they give many near misses to learn from. */
const UNSAID = ["alexa", "okay house", "hey thomas", "marvin", "computer", "porcupine", "terminator", "cappuccino"];
const UNSAID_PAIRS = ["little wizard", "some parrot", "double shot"];
const TYPED_TALK_SAMPLES = 2400 * SAMPLE_RATE;
/** Weaker candidates than these are hardly ever calls. */
const LEAST_CHECKED = -4;

interface Call {
  phrase: string;
  samples: Int16Array;
  set: string;
}

/** No recording of "smart mirror" or "jarvis" is among them. */
function callsFor(corpus: Corpus): Call[] {
  const surroundings = corpus.surroundings("fitting");
  const places = ["quiet", "television", "kitchen", "close"] as const;
  const placed = (phrase: string, clip: Int16Array, turn: number, seed: number): Call => {
    const place = places[turn % places.length];
    const samples =
      place === "close"
        ? padded(clip, 1)
        : acrossRoom(clip, place, surroundings, seed, { before: 1, after: 0.6 }).samples;
    return { phrase, samples, set: `${phrase === "computer" ? phrase : "in an order"}, ${place}` };
  };
  const own = forFitting(corpus.wakeClips("computer")).flatMap(({ samples }, index) =>
    places.map((_, turn) => placed("computer", samples, turn, index + 100 * turn)),
  );
  const ordered = forFitting(corpus.orders()).flatMap(({ samples, slots }, index) =>
    IN_ORDERS.filter((phrase) => Object.values(slots).some((value) => value.includes(phrase)))
      .slice(0, 2)
      .map((phrase, turn) => placed(phrase, samples, index + turn, index)),
  );
  return [...own, ...ordered];
}

/** For the first stage of typed phrases. */
export function typedPhraseExamples(corpus: Corpus): Example[] {
  const profile = profileWith({});
  const scorer = new SenoneScorer(loadAcousticModel(bundledModel(profile)));
  const readings = readWakePhrases([...new Set([...IN_ORDERS, ...UNSAID])], profile, [], silentLog);
  const matchesIn = (samples: Int16Array, phrases: string[]): PhraseMatch[] => {
    const search = new PhraseCandidates(
      readings.filter(({ phrase }) => phrases.includes(phrase)),
      scorer,
    );
    const matches: PhraseMatch[] = [];
    for (const frame of framesOf(samples)) matches.push(...search.push(frame));
    return matches.filter(({ evidence }) => evidence.silenceScoreGap >= LEAST_UNLIKE_SILENCE);
  };
  progress("Typed phrases: calls");
  const calls = callsFor(corpus).flatMap(({ phrase, samples, set }) =>
    matchesIn(samples, [phrase])
      .toSorted((a, b) => a.evidence.scoreGap - b.evidence.scoreGap)
      .slice(0, 1)
      .map(({ evidence }) => ({ evidence, isTrue: true, weight: 1, set })),
  );
  progress("Typed phrases: talk");
  const nearMisses = matchesIn(talkStream(corpus, "fitting").subarray(-TYPED_TALK_SAMPLES), UNSAID);
  return [...calls, ...nearMisses.map(({ evidence, phrase }) => ({ evidence, isTrue: false, weight: 1, set: phrase }))];
}

/** For the second stage: the candidates for typed phrases, with what Whisper makes of them. */
export async function checkExamples(corpus: Corpus): Promise<Example[]> {
  const profile = profileWith({});
  const model = findWhisperModel(readProfile(BUILT_IN_PROFILE, [], process.env, []));
  const network = await WhisperNetwork.load(model, 1);
  const checker = new PhraseChecker(network, new Tokenizer(model, network.config));
  const [calls, talk] = [callsFor(corpus), talkStream(corpus, "fitting")];
  const typed = (phrases: string[]): (() => Spotter) =>
    loadPhraseSpotters(phrases, profile, [], silentLog, "wake word");
  const examples: Example[] = [];
  const add = async (samples: Int16Array, spotter: Spotter, isTrue: boolean, set: string): Promise<void> => {
    const all = logCandidates(samples, [spotter]).filter(({ odds }) => odds > LEAST_CHECKED);
    for (const { phrase, moment, odds } of isTrue ? all.sort((a, b) => b.odds - a.odds).slice(0, 1) : all) {
      const evidence = await checker.evidenceOf({ phrase, samples: moment, language: "en" });
      examples.push({ evidence: { ...evidence, first: odds }, isTrue, weight: 1, set: `${set}, ${phrase}` });
    }
  };
  progress("Second stage: calls");
  const spotters = new Map(["computer", ...IN_ORDERS].map((phrase) => [phrase, typed([phrase])]));
  for (const [index, { phrase, samples, set }] of calls.entries()) {
    const newSpotter = spotters.get(phrase);
    if (newSpotter && (phrase !== "computer" || index % 3 === 0)) await add(samples, newSpotter(), true, set);
  }
  progress("Second stage: talk");
  await add(talk.subarray(-TYPED_TALK_SAMPLES / 2), typed([...UNSAID.slice(0, 5), ...UNSAID_PAIRS])(), false, "talk");
  return examples;
}
