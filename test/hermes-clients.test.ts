import { afterAll, expect, test } from "vitest";
import { mayPublish, mayReceive } from "#hub/broker/site-rights";
import { messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import { sound } from "./support/audio.js";
import { DIALOGUE, TestHouse } from "./support/house.js";

const house = (await TestHouse.start(["-s", "limits.queued-per-site", "2"])).confirmSounds();
const { bus } = house;
afterAll(() => house.stop());

test.each([
  [
    "startListening",
    { stopOnSilence: 0, sendAudioCaptured: "True" },
    { stopOnSilence: false, sendAudioCaptured: true },
  ],
  [
    "startListening",
    { stopOnSilence: "false", intentFilter: "Lamp" },
    { stopOnSilence: false, intentFilter: ["Lamp"] },
  ],
  ["startListening", { stopOnSilence: "", intentFilter: [null, 7] }, { stopOnSilence: true, intentFilter: ["", "7"] }],
  ["wake", { siteId: 0, sessionId: 12, customEntities: [] }, { siteId: "0", sessionId: "12", customEntities: {} }],
  ["say", { text: 21.5, volume: "0.5", id: 7 }, { text: "21.5", volume: 0.5, id: 7 }],
  ["say", { text: null, volume: "" }, { text: "", volume: undefined }],
  ["setVolume", { volume: "0.25" }, { volume: 0.25 }],
  ["query", { input: 5, asrConfidence: "1", customData: [1] }, { input: "5", asrConfidence: 1, customData: [1] }],
  ["endSession", { session_id: 3, custom_data: false }, { sessionId: "3", customData: false }],
  ["ofSession", { siteId: "hall", site_id: "den" }, { siteId: "hall" }],
  ["startSession", { init: { type: "action", can_be_enqueued: 0 } }, { init: { canBeEnqueued: false } }],
  ["configure", { intents: [{ intentId: "A", enable: "0" }] }, { intents: [{ intentId: "A", enable: false }] }],
  ["configure", { intents: null }, { intents: [] }],
])("the message %s may be written as %j", (name, written, meant) => {
  expect(messages[name].parse(written)).toMatchObject(meant);
});

test.each([
  ["startListening", { stopOnSilence: "perhaps" }, "stopOnSilence"],
  ["setVolume", { volume: "loud" }, "volume"],
  ["setVolume", { volume: "" }, "volume"],
  ["say", { text: { a: 1 } }, "text"],
  ["say", {}, "text"],
])("the message %s makes no guess at %j", (name, written, field) => {
  expect(messages[name].safeParse(written).error.issues[0].path).toEqual([field]);
});

test("the broker reads a site and its slots in each spelling that the hub does", () => {
  const wake = (message) => ({ topic: topics.wake("a"), payload: Buffer.from(JSON.stringify(message)) });
  for (const may of [mayPublish, mayReceive]) {
    for (const message of [{ site_id: "0" }, { siteId: 0 }])
      expect([may("0", wake(message)), may("default", wake(message))]).toEqual([true, false]);
  }
  expect(mayPublish("den", wake({ siteId: "den", custom_entities: { room: "safe" } }))).toBe(false);
});

test("such messages are served, and a numeric id comes back as a number", async () => {
  await bus.publish(topics.startSession, { siteId: 4, customData: 9, init: { type: "action", canBeEnqueued: 1 } });
  expect(await bus.find(`${DIALOGUE}/sessionStarted`)).toMatchObject({ siteId: "4", customData: 9 });
  await bus.publish(topics.query, { input: "what time is it", id: 5 });
  expect((await bus.find(topics.intentParsed)).id).toBe(5);
  for (const [id, text] of [21, null].entries()) {
    await bus.publish(topics.say, { text, id, siteId: "den" });
    await bus.find(topics.sayFinished, (finished) => finished.id === id);
  }
});

test("one room's open requests for speech to text do not use up another's", async () => {
  const listen = (siteId, sessionId) => bus.publish(topics.startListening, { siteId, sessionId, stopOnSilence: false });
  for (const sessionId of ["a", "b", "b", "c"]) await listen("attic", sessionId);
  await listen("porch", "d");
  await house.send("porch", sound("time"));
  await bus.publish(topics.stopListening, { siteId: "porch", sessionId: "d" });
  expect((await bus.find(topics.textCaptured, ({ siteId }) => siteId === "porch")).text).toBe("what time is it");
  await house.hub.logged(/limits\.queued-per-site/);
  expect(house.hub.stderr.match(/open already/g)).toHaveLength(1);
});
