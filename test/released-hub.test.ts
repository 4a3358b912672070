import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { toRawBytes } from "#shared/audio/wav";
import { decodeAudioFrame, encodeAudioFrame } from "#shared/protocol/audio-frame";
import { TestHouse } from "./support/house.js";
import { Observer } from "./support/observer.js";
import { earshot, folderWith } from "./support/processes.js";
import {
  answersOf,
  copyOfReleased,
  fieldsOnTopics,
  payloadOf,
  recordedSound,
  releasedLines,
  releasedText,
} from "./support/released.js";

const releasedJson = (name) => releasedLines(name).map((line) => JSON.parse(line));
const lacking = (released, today) => released.filter((line) => !today.includes(line));

const HUB = { username: "hub", password: "a secret of the hub" };
const logins = releasedJson("printed-credentials.jsonl");
const [profile, storage] = [copyOfReleased("profile"), copyOfReleased("storage")];

// The timers are moved in time, as if the last one had run out just now.
const { timers: recordedTimers } = JSON.parse(releasedText("storage/timers.json"));
const shift = Date.now() - Date.parse(recordedTimers.at(-1).ends_at);
const timersText = releasedText("storage/timers.json").replace(/\d{4}-[\d-]+T[\d:.]+Z/g, (time) =>
  new Date(Date.parse(time) + shift).toISOString(),
);
writeFileSync(join(storage, "timers.json"), timersText);

// One hub is started on all that the release stored, as after an upgrade.
const settings = {
  "storage.directory": storage,
  "mqtt.username": HUB.username,
  "mqtt.password": HUB.password,
  "timers.rings": "1",
  // A busy machine must not make a command too late.
  "limits.command-age-seconds": "60",
};
const flags = Object.entries(settings).flatMap((setting) => ["-s", ...setting]);
const house = await TestHouse.start(["-p", profile, ...flags], {}, HUB);
const { bus } = house.confirmSounds();
afterAll(() => house.stop());

describe("what the release stored", () => {
  test("its profile gives the same intents", async () => {
    const recorded = releasedJson("profile-intents.jsonl");
    for (const { input, intent } of recorded)
      expect(await (await house.http("text-to-intent", input)).json()).toMatchObject(intent);
    expect(recorded.filter(({ intent }) => intent.intent.name)).toHaveLength(7);
  });

  test("its profile gives the same pronunciations", async () => {
    const { stdout } = await earshot(["pronounce-word", "-p", profile, "-q", "gimp", "zigbee", "beyonce"]).finish();
    expect(stdout).toBe(releasedText("profile-pronunciations.txt"));
  });

  test("credentials.json lets each satellite in, with its own password only", async () => {
    for (const [own, other] of [logins, logins.toReversed()]) {
      (await Observer.connect(house.url, "none", own.mqtt)).close();
      const wrong = { ...own.mqtt, password: other.mqtt.password };
      await expect(Observer.connect(house.url, "none", wrong)).rejects.toThrow("Not authorized");
    }
  });

  test("timers.json keeps each running timer whole, and rings the one that nobody had heard", async () => {
    const running = JSON.parse(timersText).timers.filter((timer) => !timer.is_finished);
    expect(await bus.find("hermes/tts/say")).toMatchObject({
      siteId: "kitchen",
      text: expect.stringMatching(/tea timer/),
    });
    // Until then the hub takes no wake word from the kitchen.
    await bus.find("hermes/hotword/toggleOn", ({ siteId }) => siteId === "kitchen");
    await house.http("text-to-intent?act=true&siteId=hall", "cancel all timers");
    await bus.waitFor("earshot/timer/cancelled", 2);
    expect(bus.json("earshot/timer/cancelled")).toMatchObject(running);
    expect(bus.on("earshot/timer/finished")).toEqual([]);
  });

  // A site whose id cannot be part of a file name is stored under a digest.
  test.each([
    ["kitchen", { muted: true, volume: 0.25, sensitivity: 0.75 }],
    ["living room", { muted: false, volume: 0.5, sensitivity: 0.5 }],
  ])("the satellite %s starts from its printed profile, with its stored controls", async (site, controls) => {
    const printed = releasedLines("printed-credentials.jsonl").find((line) => line.includes(site));
    const satellite = earshot(["satellite", "-p", folderWith({ "profile.yml": printed }), "--broker", house.url], {
      EARSHOT_STORAGE_DIRECTORY: storage,
      EARSHOT_AUDIO_RECORD_COMMAND: "sleep 60",
    });
    onTestFinished(() => satellite.stop());
    expect(await bus.find(`earshot/site/${site}/state`, ({ simple }) => !simple)).toMatchObject(controls);
  });

  test("no file was set aside as unreadable, and the profile was not rewritten", () => {
    expect(readdirSync(storage).filter((name) => name.includes("unread"))).toEqual([]);
    for (const name of ["profile.yml", "sentences.ini", "custom_words.txt"])
      expect(readFileSync(join(profile, name), "utf8")).toBe(releasedText(`profile/${name}`));
  });
});

describe("what the released satellite sent", () => {
  const samples = recordedSound();
  const messages = releasedJson("satellite-messages.jsonl");
  const frames = messages.filter(({ frame }) => frame);
  const { sessionId } = JSON.parse(messages.find(({ topic }) => topic.endsWith("/detected")).text);

  test("each frame's tag is read, and is written with the same bytes today", () => {
    expect(frames.length).toBeGreaterThan(50);
    for (const [sequence, message] of frames.entries()) {
      const payload = payloadOf(message, samples);
      const [start, end] = message.frame.audio;
      const { tag, data } = decodeAudioFrame(payload);
      expect(tag).toEqual({ sessionId, sequence, mark: message === frames.at(-1) ? "pause" : "more" });
      expect(data.equals(toRawBytes(samples).subarray(start, end))).toBe(true);
      expect(encodeAudioFrame(samples.subarray(start / 2, end / 2), tag).equals(payload)).toBe(true);
    }
  });

  test("the tag's four marks keep their numbers", () => {
    const marks = releasedJson("frame-marks.jsonl");
    expect(marks.map(({ hex }) => decodeAudioFrame(Buffer.from(hex, "hex")).tag)).toEqual(marks.map(({ tag }) => tag));
    expect(marks).toHaveLength(4);
  });

  test("it gives the intent, and the hub sends every topic and field that the released hub sent", async () => {
    const satellite = await Observer.connect(house.url, "earshot/hub/status", logins[0].mqtt);
    onTestFinished(() => satellite.close());
    for (const message of messages) {
      const { topic, qos, retain } = message;
      await satellite.client.publishAsync(topic, payloadOf(message, samples), { qos, retain });
      // The satellite sent the rest only once it had been heard.
      if (message === frames.at(-1)) await bus.waitFor("hermes/asr/stopListening");
    }
    expect(await bus.find("earshot/intent/ChangeLightState")).toMatchObject({
      text: "turn on the living room lamp",
      slots: { name: "living room lamp", state: "on" },
      site_id: "kitchen",
      room: "Kitchen",
      session_id: sessionId,
    });
    const released = releasedLines("hub-messages.txt");
    await expect.poll(() => lacking(released, fieldsOnTopics(bus.seen)), { timeout: 30_000 }).toEqual([]);
  });
});

// This comes last, because its requests replace the hub's sentences.
test("each released route answers with the same status and type, and with all of its fields", async () => {
  // The satellites of the earlier tests have been stopped, and a hub that misses a room is not healthy.
  for (const site of ["kitchen", "living room"]) await house.http(`rooms/${site}`, undefined, { method: "DELETE" });
  await expect.poll(async () => (await house.http("rooms")).json(), { timeout: 30_000 }).toEqual([]);
  const released = releasedLines("http.txt");
  expect(lacking(released, await answersOf(await house.pageUrl(), bus))).toEqual([]);

  const isCalled = (route) => {
    const [path, method] = route.split(" ");
    const call = new RegExp(`^${method} ${path.replaceAll("*", "[^? ]+")}(\\?\\S+)? -> (?![45]\\d\\d)`);
    return released.some((line) => call.test(line));
  };
  expect(releasedLines("routes.txt").filter((route) => !isCalled(route))).toEqual([]);
});
