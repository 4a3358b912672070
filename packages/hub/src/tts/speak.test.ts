import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { lengthMs } from "#shared/audio/sound";
import { silentLog } from "#shared/base/log";
import { defaultSettings } from "#shared/settings/schema";
import { clipFile } from "../../../../test/support/audio.js";
import { folderWith } from "../../../../test/support/processes.js";
import { encodeEvent, readEvents } from "../net/wyoming-events.js";
import { SpeechCache } from "./speech-cache.js";

const say = (text, settings) => new SpeechCache({ ...defaultSettings, ...settings }, ".", silentLog).speechFor(text);

test.each(["-o /etc/x", "21.5 °C in the café", "你好", "a\0b", "x".repeat(300)])(
  "the built-in voice takes any text as text (%#)",
  async (text) => {
    expect((await say(text)).rate).toBe(16000);
  },
);

test("a wrong voice names the right ones", async () => {
  await expect(say("Hello", { "text-to-speech.voice": "bob" })).rejects.toThrow("slt, rms");
});

test("the user's command gets the text, which no shell sees", async () => {
  const folder = folderWith({
    tts: `#!/bin/sh\ncat > "$(dirname "$0")/text"; printf %s "$1" >> "$(dirname "$0")/text"; cat "${clipFile("time")}"`,
  });
  expect(
    lengthMs(await say("$(id); x", { "text-to-speech.command": `${join(folder, "tts")} {sentence}` })),
  ).toBeGreaterThan(1000);
  expect(readFileSync(join(folder, "text"), "utf8")).toBe("$(id); x$(id); x");
});

test.each([
  [{}, "Shivawn has 2"],
  [{ "text-to-speech.normalize": true }, "Shivawn has two"],
  [{ "text-to-speech.normalize": true, "text-to-speech.voice": "de_DE-thorsten-medium" }, "Shivawn has zwei"],
])("another engine is given the user's own spellings, and words if it is set so (%j)", async (settings, words) => {
  const folder = folderWith({ tts: `#!/bin/sh\ncat > "$(dirname "$0")/text"; cat "${clipFile("time")}"` });
  const own = {
    "text-to-speech.command": join(folder, "tts"),
    "text-to-speech.pronunciations": { siobhan: "Shivawn" },
  };
  await say("Siobhan has 2", { ...own, ...settings });
  expect(readFileSync(join(folder, "text"), "utf8")).toBe(words);
});

test("a Wyoming server is asked for its voice, and its rate is kept", async () => {
  const asked = [];
  const format = { rate: 22050, width: 2, channels: 1 };
  const server = createServer(async (socket) => {
    for await (const { type, data } of readEvents(
      socket.on("error", () => {}),
      1e6,
    )) {
      asked.push({ type, data });
      const chunk = encodeEvent("audio-chunk", format, Buffer.alloc(22050));
      socket.end(Buffer.concat([encodeEvent("audio-start", format), chunk, chunk, encodeEvent("audio-stop", {})]));
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close());
  const speech = await say("Hello", {
    "text-to-speech.engine": "wyoming",
    "text-to-speech.voice": "amy",
    "text-to-speech.wyoming.url": `tcp://127.0.0.1:${server.address().port}`,
  });
  expect([speech.rate, lengthMs(speech), asked]).toEqual([
    22050,
    1000,
    [{ type: "synthesize", data: { text: "Hello", voice: { name: "amy" } } }],
  ]);
});
