import { once } from "node:events";
import { connect } from "node:net";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { encodeEvent, readEvents } from "#hub/net/wyoming-events";
import { toRawBytes } from "#shared/audio/wav";
import { chunksOf, sound, spoken } from "./support/audio.js";
import { HomeAssistantStandIn, sampleHome } from "./support/home-assistant.js";
import { TestHouse } from "./support/house.js";
import { earshot } from "./support/processes.js";

const ON = ["-s", "wyoming.enabled", "true", "-s", "wyoming.port", "0"];
const FORMAT = { rate: 16000, width: 2, channels: 1 };
const home = new HomeAssistantStandIn(sampleHome());
const house = await TestHouse.start([...ON, ...(await home.start())]);
await house.hub.logged(/exposes/);
afterAll(() => house.stop().then(() => home.close()));

async function open(at = house) {
  const socket = connect(Number((await at.hub.logged(/tcp:\/\/[\d.]+:(\d+)/))[1]), "127.0.0.1");
  onTestFinished(() => void socket.destroy());
  return socket;
}

/** All that is answered until the server closes. */
async function ask(...events) {
  const socket = await open();
  socket.end(Buffer.concat(events));
  const answers = [];
  for await (const { type, data } of readEvents(socket, 1e6)) answers.push({ type, ...data });
  return answers;
}

const audio = (samples) => [
  encodeEvent("audio-start", FORMAT),
  ...[...chunksOf(samples, 1024)].map((chunk, index) =>
    encodeEvent("audio-chunk", { ...FORMAT, timestamp: 64 * index }, toRawBytes(chunk)),
  ),
  encodeEvent("audio-stop", {}),
];

test("it describes three services with all that Home Assistant needs, and skips unknown events", async () => {
  const about = {
    name: expect.any(String),
    installed: true,
    attribution: { name: "Earshot", url: expect.any(String) },
  };
  const program = (model = {}) => [{ ...about, models: [{ ...about, languages: ["en"], ...model }] }];
  expect(await ask(Buffer.from('{"type":"novelty"}\n{"type":"describe"}\n'))).toMatchObject([
    { type: "info", asr: program(), intent: program(), wake: program({ name: "computer" }) },
  ]);
});

test("speech becomes text, and chatter becomes none", async () => {
  const transcribe = (samples) => ask(encodeEvent("transcribe", { language: "en" }), ...audio(samples));
  expect(await transcribe(await spoken("Turn on the kettle."))).toEqual([
    { type: "transcript", text: "turn on the kettle" },
  ]);
  expect(await transcribe(sound("talk"))).toEqual([{ type: "transcript", text: "" }]);
});

test("the wake word is spotted", async () => {
  const detect = (clip) => ask(encodeEvent("detect", { names: ["computer"] }), ...audio(sound(1, clip)));
  expect(await detect("wake")).toMatchObject([{ type: "detection", name: "computer" }]);
  expect(await detect("time")).toEqual([{ type: "not-detected" }]);
});

test("a text becomes an intent for the device's area, which the hub does not run itself", async () => {
  const context = { conversation_id: "1", device_id: "device_kitchen" };
  const recognize = (text) => ask(encodeEvent("transcript", { text, context }));
  const entities = [
    { name: "area", value: "kitchen" },
    { name: "domain", value: ["light"] },
  ];
  expect(await recognize("Turn off the lights.")).toEqual([
    { type: "intent", name: "HassTurnOff", entities, text: "Done.", context },
  ]);
  expect(await recognize("is the kettle on")).toMatchObject([{ type: "handled", text: "Kettle is off." }]);
  expect(await recognize("unlock the front door")).toMatchObject([
    { type: "not-recognized", text: expect.stringContaining("switched off") },
  ]);
  expect(await recognize("sing a song")).toEqual([{ type: "not-recognized", context }]);
  expect(home.deeds).toEqual([]);
});

test.each([
  ["nonsense\n", "not JSON"],
  ['{"type":"audio-chunk","payload_length":999999999}\n', "limits.json-bytes"],
  ['{"type":"audio-chunk","data":{"rate":0}}\n', "rate"],
])("%j gets an error that names the cause", async (line, cause) => {
  expect(await ask(Buffer.from(line))).toMatchObject([{ type: "error", text: expect.stringContaining(cause) }]);
});

test("only listed addresses get in, and the network needs a list", async () => {
  const guarded = await TestHouse.start([...ON, "-s", "wyoming.allow", "127.0.0.9"]);
  await once((await open(guarded)).resume(), "close");
  await guarded.hub.logged(/127\.0\.0\.1, which is not in wyoming\.allow/);
  await guarded.stop();
  const { code, stderr } = await earshot(["hub", "--mqtt-port", "0", ...ON, "-s", "wyoming.bind", "0.0.0.0"]).finish();
  expect([code, stderr]).toEqual([1, expect.stringContaining("wyoming.allow")]);
});

test("Wyoming and HTTP clients share the rooms' limit on decoders", async () => {
  const full = await TestHouse.start([
    ...ON,
    "-s",
    "speech-to-text.workers",
    "1",
    "-s",
    "limits.commands-per-decoder",
    "1",
  ]);
  onTestFinished(() => full.stop());
  await full.bus.publish("hermes/hotword/a/detected", { siteId: "hall" });
  await full.bus.waitFor("hermes/asr/startListening");
  (await open(full)).end(Buffer.concat(audio(sound("time"))));
  const response = await full.http("speech-to-intent?noheader=true", toRawBytes(sound("time")));
  expect((await response.json()).rejected.reason).toBe("overloaded");
  await full.hub.logged(/Not acted on \(overloaded\) for a Wyoming client/);
});
