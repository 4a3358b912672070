import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { listen } from "#hub/net/bind";
import { readEvents } from "#hub/net/wyoming-events";
import { findProgram } from "#shared/base/program";
import { clipFile, sound } from "./support/audio.js";
import { earshot, folderWith, startHubProcess } from "./support/processes.js";

const run = (args, input?, env?) => earshot(args, env).finish(input);
const withPocketSphinx = test.skipIf(
  !findProgram("pocketsphinx_batch") || !existsSync("/usr/share/pocketsphinx/model/en-us"),
);

/** A stand-in for a Wyoming server, which gives each connection the next answer. */
async function wyoming(...answers) {
  const events = [];
  const server = createServer(async (socket) => {
    for await (const event of readEvents(socket.on("error", () => {}).iterator({ destroyOnReturn: false }), 1e6)) {
      if (events.push(event) && event.type === "audio-stop") break;
    }
    socket.end(answers.shift());
  });
  onTestFinished(() => void server.close());
  return {
    events,
    flags: ["-s", "speech-to-text.open-engine", `tcp://127.0.0.1:${await listen(server, "127.0.0.1", 0, "")}`],
  };
}

function transcript(text) {
  const data = JSON.stringify({ text });
  return `{"type":"unknown","data":{}}\n{"type":"transcript","data_length":${Buffer.byteLength(data)}}\n${data}`;
}

test("a Wyoming server gets the audio and gives the text", async () => {
  const { events, flags } = await wyoming(transcript(" Où est-il? "));
  expect((await run([...flags, "transcribe-wav", "--open", clipFile("time")])).lines).toMatchObject([
    { text: "Où est-il?" },
  ]);
  expect(events.slice(0, 2)).toMatchObject([
    { type: "transcribe", data: { language: "en" } },
    { type: "audio-start", data: { rate: 16000, width: 2, channels: 1 } },
  ]);
  expect(Buffer.concat(events.map(({ payload }) => payload)).length).toBe(sound("time").byteLength);
});

test.each([
  ['{"type":"error","data":{"text":"out of memory"}}\n', "out of memory"],
  ["", "without a transcript"],
  ["HTTP/1.1 400\n", "not JSON"],
])("the Wyoming answer %j is reported", async (answer, message) => {
  const { code, stderr } = await run([...(await wyoming(answer)).flags, "transcribe-wav", "-o", clipFile("time")]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test("the hub's fallback rescues a rejected command, but not talk or a negation", async () => {
  const { flags } = await wyoming(
    ...["Please, turn the desk lamp off.", "We could move that.", "Don't turn the desk lamp off."].map(transcript),
  );
  const { hub, url } = await startHubProcess([...flags, "-s", "speech-to-text.open-fallback", "true"]);
  for (const clip of ["chatter", "chatter", "chatter", "timer"])
    await run(["satellite", "--broker", url, "-a", clipFile(clip)]);
  await hub.stop();
  expect(hub.lines).toMatchObject([
    { slots: { name: "desk lamp", state: "off" }, intent: { confidence: 5 / 6 } },
    { intent: { name: "SetTimer" } },
  ]);
});

test("without an engine the message says what to install", async () => {
  const { code, stderr } = await run(["transcribe-wav", "--open", clipFile("time")], "", { PATH: folderWith() });
  expect([code, stderr]).toEqual([1, expect.stringContaining("Install Debian's pocketsphinx and pocketsphinx-en-us")]);
});

withPocketSphinx("PocketSphinx transcribes words and phones that are in no grammar", async () => {
  const phones = ["-allphone", "/usr/share/pocketsphinx/model/en-us/en-us-phone.lm.bin"];
  const [words, sounds] = await Promise.all([
    run(["transcribe-wav", "--open", clipFile("please")]),
    run([...phones, "single", clipFile("banana")]),
  ]);
  expect([words.lines[0].text, sounds.lines[0].t]).toEqual([
    expect.stringContaining("somebody please"),
    expect.stringContaining("SIL B AH N"),
  ]);
});

withPocketSphinx("mixed recognition keeps commands right, and finds one within other words", async () => {
  const profile = folderWith({
    "sentences.ini": "[Lamp]\nturn on the living room lamp",
    "profile.yml": "training:\n  base-language-model-weight: 0.05",
  });
  const { stdout } = await run(["-p", profile, "transcribe-wav", ...["lamp", "within", "talk"].map(clipFile)]);
  expect((await run(["-p", profile, "recognize-intent"], stdout)).lines).toMatchObject([
    { intent: { name: "Lamp", confidence: 1 } },
    { intent: { name: "Lamp" }, raw_text: expect.stringContaining("somebody to turn on") },
    { intent: { name: "" }, text: expect.stringContaining("morning") },
  ]);
});
