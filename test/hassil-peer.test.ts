// Compares Earshot with hassil, with which Home Assistant reads its sentences.
import { isDeepStrictEqual } from "node:util";
import { expect, test } from "vitest";
import { trainSentences } from "#hub/profile/training";
import { recognizeText } from "#hub/sentences/recognize";
import { readProfile } from "#shared/settings/profile";
import { randomDocument, wildcardDocument } from "./support/hassil-documents.js";
import { askPeer, hasPeers } from "./support/peers.js";
import { folderWith } from "./support/processes.js";

type Reading = { intent: string; slots: object };

test.skipIf(!hasPeers)("random files give the intents and slots that hassil gives", async () => {
  const documents = Array.from({ length: 20 }, (_, seed) => randomDocument(seed));
  documents.push(wildcardDocument());
  const answers = await askPeer<Reading[][][]>("hassil_readings.py", documents);
  const differences = [];
  for (const [seed, { files, texts }] of documents.entries()) {
    const folder = folderWith(
      Object.fromEntries(files.map((text, index) => [`custom_sentences/en/${index}.yaml`, text])),
    );
    const strict = [{ key: "intent-recognition.fuzzy", value: false, file: "" }];
    const trained = await trainSentences(readProfile(folder, strict, {}, []));
    for (const [index, text] of texts.entries()) {
      const { intent, slots } = await recognizeText(trained, text);
      // JSON has no negative zero. Of several readings, each program prefers its own.
      const [own, theirs] = JSON.parse(JSON.stringify([{ intent: intent.name, slots }, answers[seed][index]]));
      const agrees = intent.name ? theirs.some((each: Reading) => isDeepStrictEqual(each, own)) : theirs.length === 0;
      if (!agrees) differences.push(JSON.stringify({ seed, text, own, hassil: theirs[0] }));
    }
  }
  expect(differences).toEqual([]);
  const understood = answers.flat().filter((readings) => readings.length > 0).length;
  expect(understood).toBeGreaterThan(400);
  expect(answers.flat().length - understood).toBeGreaterThan(400);
});
