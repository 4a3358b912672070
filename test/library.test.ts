import { createReadStream, readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { loadProfile, ProfileError, segmentSpeech, spotPhrases } from "earshot";
import { expect, test } from "vitest";
import { chunksOf, clipFile, sound } from "./support/audio.js";
import { folderWith } from "./support/processes.js";

const all = (items) => Readable.from(items).toArray();
const load = () => loadProfile({ profile: "en" });

test("a profile recognises text and transcribes a WAV", async () => {
  const profile = await load();
  const { text } = await profile.transcribe(readFileSync(clipFile("lamp")));
  expect((await profile.recognize(text)).slots).toEqual({ state: "on", name: "living room lamp" });
  expect(await profile.transcribe(sound("talk"))).toMatchObject({ text: "", rejection: "low-confidence" });
});

test("an error has a code that says its kind", async () => {
  const profile = await load();
  await expect(profile.transcribe(readFileSync(clipFile("lamp")).subarray(0, 30))).rejects.toMatchObject({
    code: "bad-audio",
  });
  await expect(profile.addWord("x", "QQ")).rejects.toMatchObject({ code: "bad-input" });
  await expect(profile.addGrammar("bad", { sentences: "[A]\n(a" })).rejects.toMatchObject({ code: "bad-profile" });
  await expect(loadProfile({ profile: "/no/such/folder" })).rejects.toMatchObject({ code: "bad-settings" });
});

test("a stream gives partial results, then words timed from its start", async () => {
  const results = await all((await load()).transcribeStream(chunksOf(sound(2, "lamp", 1), 333), { partials: true }));
  expect(results.filter(({ isFinal }) => !isFinal).map(({ text }) => text)).toContainEqual(
    expect.stringMatching(/^turn on( the( living( room)?)?)?$/),
  );
  expect(results.at(-1)).toMatchObject({ isFinal: true, text: "turn on the living room lamp" });
  expect(results.at(-1).words[0].start).toBeCloseTo(2.4, 0);
});

test("grammars are switched by name, and a word can be added", async () => {
  const profile = await load();
  await profile.addWord("bnn", "B AH N AE N AH");
  await profile.addGrammar("fruit", { sentences: "[Fruit]\n(apple | bnn){fruit}" });
  await profile.addGrammar("clock", {
    jsgf: "#JSGF V1.0; grammar clock; import <units.unit>; public <ask> = what <unit> is it;",
    folder: folderWith({ "units.gram": "#JSGF V1.0; grammar units; public <unit> = time | day;" }),
  });
  const heard = [];
  for (const [name, clip] of [
    ["fruit", "banana"],
    ["clock", "time"],
    ["clock", "lamp"],
    ["default", "lamp"],
  ]) {
    profile.useGrammar(name);
    heard.push((await profile.transcribe(sound(clip))).text);
  }
  expect(heard).toEqual(["bnn", "what time is it", "", "turn on the living room lamp"]);
  expect([profile.lookUpWord("BNN"), profile.lookUpWord("zzyq")]).toEqual([["B AH N AE N AH"], []]);
  await expect(profile.addWord("x", "QQ")).rejects.toThrow('"QQ" is not a phone');
  await expect(profile.addGrammar("bad", { sentences: "[A]\n(a" })).rejects.toBeInstanceOf(ProfileError);
});

test("a text is aligned, speech is segmented and phrases are spotted", async () => {
  const words = await (await load()).align(sound("time"), "what time is it");
  expect(words[1].phones.map(({ name }) => name)).toEqual(["T", "AY", "M"]);
  const segments = await all(segmentSpeech([sound(2, "time", 3, "lamp")], { profile: "en" }));
  expect(segments.map(({ start }) => Math.round(start))).toEqual([2, 7]);
  expect(await all(spotPhrases(createReadStream(clipFile("lamp")), ["living room"], { profile: "en" }))).toMatchObject([
    { phrase: "living room" },
  ]);
});
