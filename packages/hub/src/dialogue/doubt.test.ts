import { expect, test } from "vitest";
import { completeLanguages, languageFile } from "#shared/language/language-files";
import { rejected } from "#shared/protocol/transcript";
import { readProfile } from "#shared/settings/profile";
import { folderWith } from "../../../../test/support/processes.js";
import { reportShape } from "../asr/remote/protocol.js";
import { trainSentences } from "../profile/training.js";
import { doubtAbout, settle } from "./doubt.js";
import { understand } from "./understanding.js";

async function contextFor(sentences, settings = "") {
  const trained = await trainSentences(
    readProfile(folderWith({ "sentences.ini": sentences, "profile.yml": settings }), [], {}, []),
  );
  return { trained, intents: [...trained.graph.starts.keys()] };
}

const english = await contextFor(
  `[Timer]\nset a timer for (1..60){minutes} minutes
  [Light]\nturn (on | off){state} [the] [(bedroom light | bathroom light | desk lamp | lamp | (reading lamp):lamp){name}]
  [Lift]\ngo to the (first | third){floor} floor
  [Alarm]\nalarm (yes | no){state}
  [Unlock]\nunlock the (front | back){door} door
  [Lock]\nlock the (front | back){door} door`,
  "speech-to-text:\n  intent-thresholds:\n    Unlock: 0.95",
);
const said = (text, confidence = 0.99) => ({
  words: text.split(" ").map((word, start) => ({ word, start, end: start + 1, confidence })),
  confidence,
  seconds: 0,
});

async function doubt(first, second, { odds = 0.8, either = 0.98, context = english, ...more } = {}) {
  const runnerUp = { words: said(second).words, odds, confidenceInEither: either };
  // As it comes from a worker.
  const { transcript } = reportShape.parse({
    job: "j",
    worker: "w",
    transcript: { ...said(first, 0.3), rejection: "low-confidence", runnerUp, ...more },
  });
  return doubtAbout(await understand(transcript, context), context);
}

const timer = (minutes) => `set a timer for ${minutes} minutes`;
const TIMERS = [timer("fifteen"), timer("fifty")];
const LIGHTS = ["turn on the bedroom light", "turn on the bathroom light"];
const DOORS = ["unlock the front door", "unlock the back door"];
const FLOORS = ["go to the third floor", "go to the first floor"];

test.each([
  [...TIMERS, "Fifteen or fifty?"],
  [timer("twenty one"), timer("twenty"), "Twenty one or twenty?"],
  [...LIGHTS, "The bedroom light or the bathroom light?"],
  ["turn on the lamp", "turn off lamp", "On or off?"],
  ["turn on the lamp", "turn off the desk lamp", undefined],
  ["turn on the lamp", "turn on the reading lamp", undefined],
  ["turn on the lamp", "turn on", undefined],
  ["lock the front door", "unlock the back door", undefined],
  [timer("fifteen"), timer("ninety"), undefined],
])('"%s" against "%s" asks: %s', async (first, second, question) => {
  expect((await doubt(first, second))?.question.text).toBe(question);
});

test.each([
  [{ odds: 0.2 }, true],
  [{ odds: 0.05 }, false],
  [{ odds: 0.5, rejection: undefined, confidence: 0.6 }, true],
  [{ odds: 0.2, rejection: undefined, confidence: 0.8 }, false],
  [{ either: 0.45 }, false],
  [{ rejection: "negated" }, false],
  [{ rejection: "no-match" }, false],
  [{ rejection: "too-late" }, false],
  [{ runnerUp: undefined }, false],
])("with %j, a question is asked: %s", async (evidence, isAsked) => {
  expect((await doubt(...TIMERS, evidence)) !== undefined).toBe(isAsked);
});

test.each([
  [TIMERS, "fifty", 1],
  [TIMERS, "for fifteen minutes", 0],
  [TIMERS, timer("fifty"), 1],
  [TIMERS, "the first one", 0],
  [TIMERS, "second", 1],
  [TIMERS, "neither", "cancelled"],
  [TIMERS, "no", "cancelled"],
  [TIMERS, "minutes", "no-match"],
  [TIMERS, "sixty", "no-match"],
  [LIGHTS, "the bathroom", 1],
  [LIGHTS, "the light", "no-match"],
  [["turn on the desk lamp", "turn on the lamp"], "the lamp", 1],
  [[timer("twenty one"), timer("thirty one")], "twenty", "no-match"],
  [FLOORS, "the first", 1],
  [FLOORS, "the first one", "no-match"],
  [["alarm yes", "alarm no"], "no", 1],
])('after %j, "%s" gives %s', async (readings, answer, expected) => {
  const { intent, rejection } = await settle(await doubt(...readings), said(answer));
  expect(rejection ?? intent.raw_text).toBe(readings[expected] ?? expected);
});

test("silence, or an answer that was not understood, does nothing", async () => {
  for (const answer of [rejected("no-speech"), { ...said("fifty", 0.3), rejection: "low-confidence" }])
    expect(await settle(await doubt(...TIMERS), answer)).toEqual({ transcript: answer, rejection: answer.rejection });
});

test("an intent's own threshold holds for the command and the answer together", async () => {
  expect(await doubt(...DOORS, { either: 0.9 })).toBeUndefined();
  const asked = await doubt(...DOORS, { either: 0.97 });
  expect(await settle(asked, said("back", 0.96))).toMatchObject({ rejection: "low-confidence" });
  expect((await settle(asked, said("back", 0.99))).intent).toMatchObject({
    slots: { door: "back" },
    intent: { confidence: expect.closeTo(0.96) },
  });
});

test.each([
  [
    "fr",
    "allume l' (entrée | atelier){lieu}",
    "allume l' entrée",
    "allume l' atelier",
    "L'entrée ou l'atelier ?",
    "la deuxième",
  ],
  ["de", "licht im (bad | flur){ort}", "licht im bad", "licht im flur", "Im bad oder im flur?", "das zweite"],
  ["es", "abre la (sala | cocina){lugar}", "abre la sala", "abre la cocina", "¿La sala o la cocina?", "la segunda"],
  ["it", "apri la (sala | cucina){luogo}", "apri la sala", "apri la cucina", "La sala o la cucina?", "la seconda"],
  ["nl", "open de (deur | poort){ding}", "open de deur", "open de poort", "De deur of de poort?", "de tweede"],
  ["pl", "otwórz (drzwi | okno){co}", "otwórz drzwi", "otwórz okno", "Drzwi or okno?", "okno"],
])("in %s", async (code, sentence, first, second, question, answer) => {
  const context = await contextFor(`[A]\n${sentence}`, `language:\n  code: ${code}`);
  const asked = await doubt(first, second, { context });
  expect(asked.question.text).toBe(question);
  expect((await settle(asked, said(answer))).intent.raw_tokens).toEqual(second.split(" "));
});

test("every complete language has the words for the question", () => {
  expect(completeLanguages().filter((code) => !languageFile(code, "ask-which.yml"))).toEqual([]);
});
