import { expect, test } from "vitest";
import { readProfile } from "#shared/settings/profile";
import { folderWith } from "../../../../../test/support/processes.js";
import { trainSentences } from "../../profile/training.js";
import { recognizeText } from "../recognize.js";

const DEFINITIONS = `
expansion_rules: { polite: "[would you]", loop: "a <loop>" }
skip_words: [please]
lists:
  anything: { wildcard: true }
  level: { range: { from: 1, to: 3, multiplier: 10 } }
  pet:
    values:
      - { in: "(cat | kitty)", out: 1, context: { eats: fish } }
      - { in: dog, out: 2, context: { eats: meat } }
      - rabbit
`;

function train(block, others = {}) {
  const files = {
    "custom_sentences/en/own.yaml": `language: en\nintents:\n  Own:\n    data:\n      - ${JSON.stringify(block)}\n`,
    "custom_sentences/en/common.yml": DEFINITIONS,
    "custom_sentences/de/other.yaml": "intents: [",
    "sentences.ini": "[Plain]\nhello there",
    ...others,
  };
  return trainSentences(
    readProfile(folderWith(files), [{ key: "intent-recognition.fuzzy", value: false, file: "" }], {}, []),
  );
}

test.each([
  ["dim(s|med) the lamp[s]", {}, { "dimmed the lamps": {}, "dims the lamp": {}, "dim the lamp": null }],
  ["go (left; slowly)", {}, { "go slowly left": {}, "go left slowly": {}, "go left": null }],
  ["<polite> stop", {}, { "would you stop please": {}, "please stop": {} }],
  [
    "feed the {pet}",
    { slots: { amount: 2 } },
    { "feed the kitty": { pet: 1, amount: 2 }, "feed the rabbit": { pet: "rabbit", amount: 2 } },
  ],
  [
    "feed the {pet:who}",
    { requires_context: { eats: { value: "fish", slot: true } } },
    { "feed the cat": { who: 1, eats: "fish" }, "feed the dog": null },
  ],
  ["feed the {pet}", { excludes_context: { eats: "fish" } }, { "feed the cat": null, "feed the dog": { pet: 2 } }],
  ["greet the {@pet}", {}, { "greet the dog": {} }],
  ["heat {level} or {0..90,10:angle}", {}, { "heat two or forty": { level: 20, angle: 40 }, "heat two or five": null }],
  ["play (jazz | {anything})", {}, { "play jazz": {} }],
])("%s %j", async (sentence, more, expected) => {
  const trained = await train({ sentences: [sentence], ...more });
  for (const [text, slots] of Object.entries(expected)) {
    const intent = await recognizeText(trained, text);
    expect([text, intent.intent.name ? intent.slots : null]).toEqual([text, slots]);
  }
});

test.each([
  ["play {anything}", "wildcard"],
  ["open <stock_rule>", "no rule <stock_rule>"],
  ["open {unknown}", "no list {unknown}"],
])("%s is skipped with a notice, and the rest is kept", async (sentence, cause) => {
  const trained = await train({ sentences: [sentence, "good night"] });
  expect(trained.notices).toMatchObject([{ line: 5, cause: expect.stringContaining(cause) }]);
  expect([...trained.graph.starts.keys()]).toEqual(["Plain", "Own"]);
});

test.each([
  [{ sentences: ["open (the door"] }, /own\.yaml:5: .*never closed/],
  [{ sentences: ["<loop>"] }, /contains itself/],
  [{ sentences: "hello" }, /own\.yaml: intents\.Own\.data\.0\.sentences/],
])("%j is a fault", (block, message) => expect(train(block)).rejects.toThrow(message));

test("tabs may indent a whole file, but not a line among spaces", async () => {
  const tabbed = "intents:\n\tTab:\n\t\tdata:\n\t\t\t- sentences: [good day]\n\t\t\t  slots:\n\t\t\t\tamount: 2\n";
  const trainWith = (yaml) => train({ sentences: ["hello"] }, { "custom_sentences/en/tab.yaml": yaml });
  expect((await recognizeText(await trainWith(tabbed), "good day")).slots).toEqual({ amount: 2 });
  const mixed = tabbed.replaceAll("\t", "    ").replace(/ +amount/, "\tamount");
  await expect(trainWith(mixed)).rejects.toThrow(/tab\.yaml:6: a tab among/);
});
