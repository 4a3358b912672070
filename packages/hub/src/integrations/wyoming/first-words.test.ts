import { expect, test } from "vitest";
import { FirstWords, Handover } from "./first-words.js";

const audio = Int16Array.from({ length: 8000 }, (_, at) => at + 1);

test.each([
  ["none", 3000],
  ["some", 2000],
  ["all", 1000],
])("the first words come once if the client has kept %s of them", (_, resumesAt) => {
  const words = new FirstWords("a", audio.subarray(1000, 2500));
  words.push(audio.subarray(2500, 3000));
  expect(words.before(audio.subarray(resumesAt))).toEqual(audio.subarray(1000));
});

test("a command that reaches back before them stays as it is", () => {
  expect(new FirstWords("a", audio.subarray(1000, 3000)).before(audio)).toEqual(audio);
});

test("they go to one stream of the same client, and to none if two wait", () => {
  const handover = new Handover();
  const words = new FirstWords("a", audio);
  for (const each of [words, new FirstWords("b", audio), new FirstWords("b", audio)]) handover.keep(each);
  expect(["c", "b", "a", "a"].map((address) => handover.take(address))).toEqual([
    undefined,
    undefined,
    words,
    undefined,
  ]);
});
