import { expect, test } from "vitest";
import { rejected } from "#shared/protocol/transcript";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { chunksOf, sound, withFan } from "../../../../test/support/audio.js";
import { trainProfile } from "../profile/training.js";
import { Endpointer } from "./endpointer.js";
import { Utterance } from "./utterance.js";

const { grammar, profile } = await trainProfile(readProfile(BUILT_IN_PROFILE, [], {}, []));
const loud = sound(0.3, "lamp");
const soft = sound("talk").map((sample) => sample / 7);
const audio = withFan(sound(loud, soft, 4), 20);
const [loudEnd, softEnd] = [loud.length / 16000, (loud.length + soft.length) / 16000];

/** The second at which the command is over, for an engine that hears a word each 0.3 s up to `lastWord`. */
async function endFor(followsSpeaker, lastWord) {
  const transcribe = async ({ end }) => {
    const starts = Array.from({ length: Math.min(end / 100, lastWord) / 0.3 }, (_, index) => 0.3 * index);
    return { ...rejected("no-match"), words: starts.map((start) => ({ word: "word", start, end: start + 0.3 })) };
  };
  const begin = () => ({ followsSpeaker, transcribe });
  const endpointer = new Endpointer({ grammar, settings: profile.settings, begin });
  let seconds = 0;
  for (const chunk of chunksOf(audio, 1600)) {
    seconds += 0.1;
    if (await endpointer.push(chunk)) return seconds;
  }
}

test("softer talk after a command is waited for only if the engine hears the same speaker in it", async () => {
  expect(await endFor(true, softEnd)).toBeGreaterThan(softEnd);
  expect(await endFor(true, loudEnd)).toBeLessThan(softEnd);
  expect(await endFor(false, softEnd)).toBeLessThan(softEnd);
});

test("a decode that began at a short pause is stopped when the speaker goes on", async () => {
  const signals = [];
  const transcribe = (_, signal) => {
    signals.push(signal);
    return new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
  };
  const endpointer = new Endpointer({ grammar, settings: profile.settings, begin: () => ({ transcribe }) });
  const { start, end } = Utterance.of(sound("lamp")).findSpeech();
  const words = sound("lamp").subarray(160 * start, 160 * end);
  await endpointer.push(sound(0.3, words, 0.25));
  const work = endpointer.decodeAhead();
  expect(signals.map(({ aborted }) => aborted)).toEqual([false]);
  await endpointer.push(words.subarray(0, 16000));
  expect([await work, signals.map(({ aborted }) => aborted)]).toEqual([undefined, [true]]);
});
