import fc from "fast-check";
import { expect, test } from "vitest";
import { BUILT_IN_PROFILE, findProfileDirectory, readProfile } from "#shared/settings/profile";
import { folderWith } from "../../../../test/support/processes.js";
import { trainSentences } from "../profile/training.js";
import { examplesOf } from "./examples.js";
import { recognizeText } from "./recognize.js";

const train = (directory) => trainSentences(readProfile(directory, [], {}, []));
const builtIn = await train(BUILT_IN_PROFILE);

test("dropped words lower the confidence, and stay in the raw text", async () => {
  expect(await recognizeText(builtIn, "Would you please turn on the living room lamp?")).toMatchObject({
    text: "turn on the living room lamp",
    raw_text: "would you please turn on the living room lamp",
    intent: { name: "ChangeLightState", confidence: 6 / 9 },
    entities: [{ value: "on", start: 5, raw_start: 22 }, { value: "living room lamp" }],
  });
});

test("stop words cost nothing, but a negation is never one", async () => {
  const trained = await train(
    folderWith({ "sentences.ini": "[Door]\nopen the door", "stop_words.txt": "please\nnot\ndo" }),
  );
  expect((await recognizeText(trained, "please open the door please")).intent).toEqual({ name: "Door", confidence: 1 });
  expect((await recognizeText(trained, "do not open the door")).intent.name).toBe("");
});

test.each([
  "don't open the blinds",
  "dont open the blinds",
  "never turn on the lamp",
  "turn on the lights except in the kitchen",
  "is the lamp on",
  "set a timer for ninety five minutes",
  "set a timer for 120 minutes",
  "set a timer for one hundred and five minutes",
  "set a timer for two and a quarter hours",
  "turn on the dining room lamp",
  "set the thermostat to minus twelve degrees",
  "yesterday he told me that he had left the lamp on all night",
])("%j is no command", async (text) => {
  expect((await recognizeText(builtIn, text)).intent).toEqual({ name: "", confidence: 0 });
});

test.each(["en", "fr"])(
  "every example in %s means the same when typed, also with words around it",
  async (language) => {
    const trained = await train(findProfileDirectory(language, {}));
    await fc.assert(
      fc.asyncProperty(fc.infiniteStream(fc.noBias(fc.nat(9999))), async (numbers) => {
        const { value: example } = await examplesOf(trained, () => numbers.next().value / 10_000).next();
        expect(example.intent.confidence).toBe(1);
        for (const text of [example.raw_text, `hmm ${example.raw_text}`, `${example.raw_text} merci`]) {
          const { intent, slots } = await recognizeText(trained, text);
          expect([intent.name, slots]).toEqual([example.intent.name, example.slots]);
        }
      }),
    );
  },
);

test.each([
  "turn off all but the fan",
  "turn off everything besides the lamp",
  "turn off the lights in the barn",
  "turn on the lamp tomorrow",
  "remove the timer start timer for ten minutes",
])("%j loses its meaning only if any word may be dropped, as in voice2json", async (text) => {
  expect((await recognizeText(builtIn, text)).intent.name).toBe("");
  expect((await recognizeText(builtIn, text, { drop: "any" })).intent.name).not.toBe("");
});

test.each([
  ["Computer, could you please turn on the lamp for me? Thanks!", "ChangeLightState"],
  ["turn on, um, the lamp", "ChangeLightState"],
  ["turn on please the lamp", "ChangeLightState"],
  ["turn on the barn lights", ""],
  ["turn on the lamp outdoors", ""],
  ["grandma will turn on the lamp", ""],
  ["turn on just the lamp", ""],
])("if only courtesy may be dropped, %j is %j", async (text, name) => {
  const { intent } = await recognizeText(builtIn, text, { drop: "courtesy" });
  expect(intent.name).toBe(name);
});

test("a stop word may be dropped like courtesy, and stays out of the slot beside it", async () => {
  const trained = await train(folderWith({ "sentences.ini": "[Go]\nopen (gate){what}", "stop_words.txt": "the\nnow" }));
  const { entities } = await recognizeText(trained, "open the gate now", { drop: "courtesy" });
  expect(entities).toMatchObject([{ value: "gate", raw_value: "gate" }]);
});
