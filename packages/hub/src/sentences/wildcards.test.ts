import { expect, test } from "vitest";
import { readProfile } from "#shared/settings/profile";
import { folderWith } from "../../../../test/support/processes.js";
import { trainSentences } from "../profile/training.js";
import { examplesOf } from "./examples.js";
import { recognizeText } from "./recognize.js";

const train = (files) => trainSentences(readProfile(folderWith(files), [], {}, []));
const trained = await train({
  "sentences.ini": `[Play]
play (*){song} [by (*){artist}]
[Radio]
play the radio
[Buy]
buy [(1..9){count}] (*){item}
[Note]
take a note [(*)]{note}
[Answer]
(*){answer}`,
  "custom_sentences/en/call.yaml":
    'intents:\n  Call:\n    data:\n      - sentences: ["call {who} now"]\nlists:\n  who:\n    wildcard: true\n',
});

test.each([
  ["play the radio", "Radio", {}],
  ["could you play the radio please", "Radio", {}],
  ["play the radio show", "Play", { song: "the radio show" }],
  ["Play Hey Jude by The Beatles.", "Play", { song: "Hey Jude", artist: "The Beatles" }],
  ["um, could you play Thank You, please", "Play", { song: "Thank You" }],
  ["buy 3 Coca-Cola bottles", "Buy", { count: 3, item: "Coca-Cola bottles" }],
  ["buy 25 eggs", "Buy", { item: "25 eggs" }],
  ["take a note", "Note", {}],
  ["take a note don't forget the keys", "Note", { note: "don't forget the keys" }],
  ["call Aunt Zoë now, thanks", "Call", { who: "Aunt Zoë" }],
  ["play", "", {}],
  ["don't play that song", "", {}],
  ["nice weather today", "", {}],
])("%j", async (text, name, slots) => {
  const result = await recognizeText(trained, text, { drop: "courtesy" });
  expect([result.intent.name, result.slots]).toEqual([name, slots]);
});

test("a sentence that is only a wildcard is an answer, and loses to any other", async () => {
  const answer = (text) => recognizeText(trained, text, { isAnswer: true });
  expect((await answer("Nice weather today.")).slots).toEqual({ answer: "Nice weather today" });
  expect((await answer("play jazz")).intent.name).toBe("Play");
});

test("a wildcard may follow an elided word", async () => {
  const french = await train({ "profile.yml": "language.code: fr", "sentences.ini": "[Buy]\nachète de l' (*){item}" });
  expect((await recognizeText(french, "achète de l’huile d'olive")).slots).toEqual({ item: "huile d'olive" });
});

test("an example has a word in the place of a wildcard", async () => {
  const { value } = await examplesOf(trained, () => 0, ["Call"]).next();
  expect(value).toMatchObject({ raw_text: "call something now", slots: { who: "something" } });
});
