import { loadAcousticModel } from "#shared/acoustic/model";
import { bundledModel } from "#shared/acoustic/model-files";
import { SenoneScorer } from "#shared/acoustic/scorer";
import { Blocker, FRAME_SAMPLES, joinSamples, SAMPLE_RATE, toSample } from "#shared/audio/pcm";
import { dynamicsOf, levelsOf } from "#shared/listening/level";
import { type Candidate, PhraseCandidates } from "#shared/listening/phrase-candidates";
import { VoiceActivity } from "#shared/listening/voice-activity";
import { readWakePhrases } from "#shared/listening/wake-phrases";
import { silentLog } from "#shared/log";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { noisyWakeClips } from "../parts/wake.js";
import { type Corpus, forFitting, RECORDED_PHRASES } from "../support/corpus.js";
import { progress } from "../support/report.js";
import type { Example } from "./logistic.js";

/** Nobody in the talk says these either, and they give many more near misses to learn from. */
const OTHERS = ["hey jarvis", "hey computer", "okay house", "porcupine", "terminator", "grasshopper"];
/** A wake word is said a few times an hour and talk goes on all day, so a false wake counts for more than a miss. */
const FALSE_WAKE_WEIGHT = 3;

/** The wake word with the first second of an order straight after it, at the same level. */
function inOneBreath(wake: Int16Array, order: Int16Array): Int16Array {
  const [first, second] = [wake, order].map((samples) => {
    const levels = levelsOf(samples);
    const { peak } = dynamicsOf(levels);
    const loud = [...levels.keys()].filter((frame) => Math.min(levels[frame], levels[frame + 3]) > peak - 18);
    return { peak, start: loud[0] * FRAME_SAMPLES, end: (loud[loud.length - 1] + 4) * FRAME_SAMPLES };
  });
  const gain = 10 ** ((first.peak - second.peak) / 20);
  return joinSamples([
    wake.subarray(0, first.end),
    order.slice(second.start, second.start + SAMPLE_RATE).map((sample) => toSample(sample * gain)),
  ]);
}

export function wakeExamples(corpus: Corpus): Example[] {
  const profileFor = (value: string[]): ReturnType<typeof readProfile> =>
    readProfile(BUILT_IN_PROFILE, [{ key: "wake-word.phrase", value, file: "" }], {}, []);
  const scorer = new SenoneScorer(loadAcousticModel(bundledModel(profileFor(RECORDED_PHRASES))));
  const candidatesIn = (clips: Int16Array[], phrases: string[]): Candidate[][] => {
    const [search, activity] = [
      new PhraseCandidates(readWakePhrases(profileFor(phrases), [], silentLog), scorer),
      new VoiceActivity(),
    ];
    return clips.map((samples) =>
      [...new Blocker(FRAME_SAMPLES).push(samples)].flatMap((frame) => search.push(activity.push(frame))),
    );
  };
  const [noise, orders] = [corpus.noise(), forFitting(corpus.orders())];
  const calls = RECORDED_PHRASES.flatMap((phrase) => {
    progress(`Wake word "${phrase}"`);
    const clips = forFitting(corpus.wakeClips(phrase));
    const joined = clips.map((clip, index) => ({ ...clip, samples: inOneBreath(clip.samples, orders[index].samples) }));
    return candidatesIn([...noisyWakeClips(clips, noise, 10), ...noisyWakeClips(joined, noise)], [phrase]);
  });
  progress("Wake words in talk");
  const nearMisses = candidatesIn(
    forFitting(corpus.talk()).map(({ samples }) => samples),
    [...RECORDED_PHRASES, ...OTHERS],
  ).flat();
  const closest = calls.flatMap((all) => all.toSorted((a, b) => a.evidence.misfit - b.evidence.misfit).slice(0, 1));
  return [
    ...closest.map(({ evidence }) => ({ evidence, isTrue: true, weight: 1 })),
    ...nearMisses.map(({ evidence }) => ({ evidence, isTrue: false, weight: FALSE_WAKE_WEIGHT })),
  ];
}
