import { expect, test } from "vitest";
import { sound } from "../../../../test/support/audio.js";
import { dereverberated } from "./dereverberate.js";

const dry = sound("please", 0.5).map((sample) => sample / 2);
const errorOf = (samples) => samples.reduce((sum, sample, at) => sum + (sample - dry[at]) ** 2, 0);

test("late reflections lose over half of their energy", () => {
  const wet = dry.map((sample, at) => sample + 0.5 * (dry[at - 1500] ?? 0) - 0.3 * (dry[at - 2900] ?? 0));
  expect(errorOf(dereverberated(wet)) / errorOf(wet)).toBeLessThan(0.5);
});

test("dry speech is hardly changed, whatever came before", () => {
  const first = dereverberated(dry);
  dereverberated(sound("talk", "talk", "talk"));
  expect(dereverberated(dry)).toEqual(first);
  expect(errorOf(first) / errorOf(sound(dry.length / 16000))).toBeLessThan(0.03);
});

test("silence and a mere moment pass as they are", () => {
  for (const samples of [sound(2), dry.subarray(8000, 8100), sound(0)])
    expect(dereverberated(samples)).toEqual(samples);
});
