import fc from "fast-check";
import { expect, test } from "vitest";
import { languageFor } from "#shared/language/language";
import { readProfile } from "#shared/settings/profile";
import { folderWith } from "../../../../test/support/processes.js";
import { trainSentences } from "../profile/training.js";
import { recognizeText } from "./recognize.js";

const train = (sentences, code = "en") =>
  trainSentences(
    readProfile(folderWith({ "sentences.ini": sentences, "profile.yml": `language.code: ${code}` }), [], {}, []),
  );
const slotsOf = async (trained, text) => (await recognizeText(trained, text)).slots;
const clock = await train("[Wake]\nwake me at (0..23){hour} [(0..59){minute}]");

test.each([
  ["twenty one", { hour: 21 }],
  ["21", { hour: 21 }],
  ["twenty thirty", { hour: 20, minute: 30 }],
  ["twenty two forty five", { hour: 22, minute: 45 }],
  ["twenty oh one", { hour: 20, minute: 1 }],
  ["six zero nine", { hour: 6, minute: 9 }],
  ["20 1", { hour: 20, minute: 1 }],
  ["20:01", { hour: 20, minute: 1 }],
  ["6:00", { hour: 6, minute: 0 }],
  ["twenty six", { hour: 20, minute: 6 }],
  ["26", {}],
  ["oh six", {}],
])("a time of %j", async (time, slots) => {
  expect(await slotsOf(clock, `wake me at ${time}`)).toEqual(slots);
});

test.each(["en", "fr"])("in %s, a number that fits one slot is never split over two", async (code) => {
  const trained = await train("[Pick]\nx (0..2000){first} [(0..2000){second}]", code);
  await fc.assert(
    fc.asyncProperty(fc.nat(2000), async (first) => {
      for (const text of [first, ...languageFor(code).numberReadings(first)])
        expect(await slotsOf(trained, `x ${[text].flat().join(" ")}`)).toEqual({ first });
    }),
  );
});

test("a whole number wins in a later intent too, and otherwise the first written does", async () => {
  const trained = await train("[Two]\ndial (1..30){a} (1..9){b}\ndial (1..9){a}\n[One]\ndial (1..99){a}");
  expect((await recognizeText(trained, "dial twenty four")).intent.name).toBe("One");
  expect((await recognizeText(trained, "dial four")).intent.name).toBe("Two");
});

test("accents may be left out, but the word that has the right ones wins", async () => {
  const trained = await train("[Go]\nva à la (côte | cote | pêcherie){place}", "fr");
  expect(await slotsOf(trained, "va a la pecherie")).toEqual({ place: "pêcherie" });
  expect(await slotsOf(trained, "va a la cote")).toEqual({ place: "cote" });
  expect(await slotsOf(trained, "va à la côte")).toEqual({ place: "côte" });
});

test("an engine's marks for silence and noise are no words, but its mark for an unknown word is", async () => {
  const marked = await recognizeText(clock, "<s> wake me [NOISE] at(2) <sil> six </s>");
  expect([marked.intent.confidence, marked.slots]).toEqual([1, { hour: 6 }]);
  expect((await recognizeText(clock, "wake me at six <unk>", { drop: "courtesy" })).intent.name).toBe("");
});
