import { afterAll, beforeEach, expect, test } from "vitest";
import { encodeWav, toRawBytes } from "#shared/audio/wav";
import { chunksOf, clipFile, sound, wavFile, withFan } from "./support/audio.js";
import { Observer } from "./support/observer.js";
import { earshot, NO_REPLIES, startHubProcess } from "./support/processes.js";

const { hub, url } = await startHubProcess(NO_REPLIES);
const house = await Observer.connect(url);
const satellite = (site, source, ...flags) =>
  earshot(["satellite", "--broker", url, "--site", site, "--audio-source", source, ...flags]);
const intents = () => house.json("earshot/intent/#");

/** Resolves once the satellite has left, and so after all that it caused. */
async function say(site, source, ...flags) {
  const { code, stderr } = await satellite(site, source, ...flags).finish();
  expect([code, stderr]).toEqual([0, ""]);
  await house.waitFor(`earshot/site/${site}/status`, 2);
}

beforeEach(() => {
  house.seen.length = 0;
});
afterAll(() => house.close());

test("a command comes out once on each topic", async () => {
  await say("hall", clipFile("timer"), "--room", "Front hall");
  const [{ sessionId }] = house.json("hermes/hotword/computer/detected");
  expect(house.on("earshot/intent/SetTimer")).toMatchObject([{ qos: 1, retain: false }]);
  expect(intents()).toMatchObject([
    {
      text: "set a timer for 5 and 30 minutes",
      slots: { minutes: 5, seconds: 30 },
      site_id: "hall",
      room: "Front hall",
      session_id: sessionId,
    },
  ]);
  expect(house.json("hermes/intent/#")).toMatchObject([
    {
      rawInput: "set a timer for five and a half minutes",
      intent: { intentName: "SetTimer", confidenceScore: intents()[0].intent.confidence },
      slots: [
        {
          slotName: "minutes",
          value: { kind: "Number", value: 5 },
          rawValue: "five",
          range: { start: 16, end: 17, rawStart: 16, rawEnd: 20 },
        },
        {},
      ],
      siteId: "hall",
      sessionId,
    },
  ]);
  expect(house.on("earshot/rejected")).toEqual([]);
  const activities = house.json("earshot/site/hall/state").map(({ activity }) => activity);
  expect([activities[0], activities[1], activities.at(-1)]).toEqual(["idle", "listening", "idle"]);
  await expect.poll(() => hub.lines.map(({ id }) => id)).toContain(intents()[0].id);
});

test("the wake word and the command can be said in one breath", async () => {
  await say("kitchen", clipFile("lights-off"));
  expect(intents()).toMatchObject([{ slots: { room: "kitchen", state: "off" } }]);
});

test("talk after the wake word is rejected, with the reason", async () => {
  await say("den", clipFile("chatter"));
  expect([intents(), house.on("hermes/intent/#")]).toEqual([[], []]);
  expect(house.json("earshot/rejected")).toMatchObject([{ reason: "no-match", site_id: "den" }]);
  expect(house.json("hermes/nlu/intentNotRecognized")).toMatchObject([{ siteId: "den" }]);
});

test("without the wake word nothing leaves the room", async () => {
  await say("office", wavFile(withFan(sound(30, "lamp", 1, "talk", 30), 20)));
  expect(house.on("hermes/#")).toEqual([]);
});

test("a wake word and then silence sends no audio, and the room is idle again", async () => {
  await say("attic", wavFile(withFan(sound(4, "wake", 12), 20)));
  expect([house.on("hermes/hotword/+/detected").length, house.on("hermes/audioServer/#"), intents()]).toEqual([
    1,
    [],
    [],
  ]);
  expect(house.json("earshot/site/attic/state").at(-1).activity).toBe("idle");
});

test("two rooms speak at once, one of them twice and with its own wake word", async () => {
  const twice = wavFile(sound("other-wake", "time", 2, "other-wake", "lamp"));
  await Promise.all([say("a", twice, "--wake-word", "smart mirror"), say("b", clipFile("timer"))]);
  expect(
    intents()
      .map(({ site_id, intent }) => `${site_id} ${intent.name}`)
      .sort(),
  ).toEqual(["a ChangeLightState", "a GetTime", "b SetTimer"]);
});

test("a command streams while it is spoken, and ends without the source ending", async () => {
  const live = satellite("live", "-");
  const audio = sound("wake", "lamp", 1);
  live.child.stdin.write(toRawBytes(audio.subarray(0, -32000)));
  await house.waitFor("hermes/audioServer/live/audioFrame", 5);
  expect(intents()).toEqual([]);
  live.child.stdin.write(toRawBytes(audio.subarray(-32000)));
  await house.waitFor("earshot/intent/ChangeLightState");
  await live.stop("SIGKILL");
  await house.waitFor("earshot/site/live/status", 2);
  expect(house.on("earshot/site/live/status").map(({ payload }) => String(payload))).toEqual(["online", "offline"]);
});

test("malformed messages are logged and dropped, and plain Hermes frames still work", async () => {
  const bad = ["{", "null", "[]", '{"siteId":[7]}', '{"siteId":"a/#"}', `"${"x".repeat(1_100_000)}"`];
  for (const payload of bad) await house.publish("hermes/hotword/x/detected", payload);
  await house.publish("hermes/hotword/porcupine/detected", { modelId: "porcupine", siteId: "old", sessionId: null });
  await house.publish("hermes/audioServer/old/audioFrame", "noise");
  for (const samples of chunksOf(sound("time", 1), 1024))
    await house.publish("hermes/audioServer/old/audioFrame", encodeWav(samples));
  await house.waitFor("hermes/intent/GetTime");
  expect(house.json("hermes/intent/#")).toMatchObject([{ siteId: "old", wakewordId: "porcupine" }]);
  expect(house.on("hermes/dialogueManager/sessionStarted")).toHaveLength(1);
  for (const pattern of [/not JSON/, /limits\.json-bytes/, /audioFrame: this is .*not WAV/]) await hub.logged(pattern);
});
