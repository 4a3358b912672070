import { setTimeout as delay } from "node:timers/promises";
import { loadProfile } from "earshot";
import { afterAll, beforeEach, expect, test } from "vitest";
import { decodeWav } from "#shared/audio/decode";
import { Resampler } from "#shared/audio/resampler";
import { encodeWav } from "#shared/audio/wav";
import { chunksOf, sound, spoken, withFan } from "./support/audio.js";
import { DIALOGUE, TestHouse } from "./support/house.js";
import { folderWith } from "./support/processes.js";

const profile = folderWith({
  "sentences.ini": `
    [Order]\nmake some tea
    [Kind]\n(earl grey | peppermint){kind}
    [Sugar]\n(1..3){lumps} lumps of sugar
    [Confirm]\n(yes | no){answer}
    [Lamp]\nturn (on | off){state} the living room lamp
    [GetTime]\nwhat time is it`,
  "profile.yml":
    "dialogue:\n  replies:\n    Lamp:\n      - It is {level} percent.\n      - The lamp is {state} in the {room}.\nrooms:\n  names:\n    esp: study",
});
const house = await TestHouse.start(["-p", profile]);
const { bus } = house;

beforeEach(() => {
  bus.seen.length = 0;
});
afterAll(() => house.stop());

test.each(["remote", "local"])(
  "four turns with a %s device that sends 512-byte frames and no end mark",
  async (mode) => {
    const device = await house.device(mode, mode);
    device.hear(sound(1, ...(mode === "remote" ? ["wake"] : []), await spoken("Make some tea.")));
    if (mode === "local") await device.press();
    const { sessionId } = await bus.find("hermes/intent/Order");
    const turns = [
      ["Which kind?", "Kind", "Peppermint."],
      ["How much sugar?", "Sugar", "Two lumps of sugar."],
      ["Are you sure?", "Confirm", "Yes."],
    ];
    for (const [index, [text, intent, answer]] of turns.entries()) {
      await bus.publish(`${DIALOGUE}/continueSession`, {
        sessionId,
        text,
        intentFilter: [intent],
        customData: `step ${index}`,
      });
      await bus.waitFor("hermes/asr/startListening", index + 2);
      device.hear(await spoken(answer));
      expect(await bus.find(`hermes/intent/${intent}`)).toMatchObject({
        sessionId,
        siteId: mode,
        customData: `step ${index}`,
      });
    }
    await bus.publish(`${DIALOGUE}/endSession`, { sessionId, text: "Coming up." });
    expect(await house.ended(sessionId)).toBe("nominal");
    expect(bus.json("earshot/intent/#").map(({ slots }) => slots)).toEqual([
      {},
      { kind: "peppermint" },
      { lumps: 2 },
      { answer: "yes" },
    ]);
    expect([device.played.length, bus.on("earshot/rejected")]).toEqual([4, []]);
    expect(bus.on("hermes/hotword/toggleOn").length).toBeGreaterThanOrEqual(bus.on("hermes/hotword/toggleOff").length);
  },
);

test("a reply from the profile is spoken, with its slots, by the built-in voice", async () => {
  const device = await house.device("esp");
  device.hear(sound(1, await spoken("Computer turn on the living room lamp.")));
  await house.ended((await bus.find("earshot/intent/Lamp")).session_id);
  const ear = await loadProfile({
    profile: folderWith({ "sentences.ini": "[A]\nthe lamp is (on | off) in the (study | kitchen)" }),
  });
  expect((await ear.transcribe(device.played[0])).text).toBe("the lamp is on in the study");
});

test("a command that no skill answers does not leave the room deaf, and two streams do not mix", async () => {
  const [first, second] = [await house.device("first"), await house.device("second")];
  first.hear(sound(1, "wake", "time", 3, "wake", await spoken("Make some tea.")));
  second.hear(sound(1, "talk", 2, "wake", "lamp"));
  await bus.waitFor("earshot/intent/#", 3);
  expect(
    bus
      .json("earshot/intent/#")
      .map(({ site_id, intent }) => `${site_id} ${intent.name}`)
      .sort(),
  ).toEqual(["first GetTime", "first Order", "second Lamp"]);
});

test("an answer is heard only when it is asked for, and a filter narrows what is heard", async () => {
  expect(await house.command("hall", await spoken("Yes."))).toHaveProperty("reason");
  const init = { type: "action", canBeEnqueued: true, intentFilter: ["Confirm"], sendIntentNotRecognized: true };
  await bus.publish(`${DIALOGUE}/startSession`, { siteId: "den", init, customData: "mine" });
  const { sessionId } = await bus.find("hermes/asr/startListening", ({ siteId }) => siteId === "den");
  await house.send("den", sound("time"));
  expect(await bus.find(`${DIALOGUE}/intentNotRecognized`)).toMatchObject({ sessionId, customData: "mine" });
  expect(bus.json("earshot/rejected")[1].text).toMatch(/^((don't|do not|never) )*(yes|no|)$/);
  await bus.publish(`${DIALOGUE}/endSession`, { sessionId });
  expect([await house.ended(sessionId), bus.on("earshot/intent/#")]).toEqual(["nominal", []]);
});

test("configure switches intents off and on", async () => {
  await bus.publish(`${DIALOGUE}/configure`, {
    intents: [
      { intentId: "Order", enable: true },
      { intentId: "GetTime", enable: false },
    ],
  });
  expect(await house.command("hall", sound("time"))).toHaveProperty("reason");
  await bus.publish(`${DIALOGUE}/configure`, { intents: [] });
  expect(await house.command("hall", sound("time"))).toMatchObject({ intent: { name: "GetTime" } });
});

test("a session that was queued starts after the one before has timed out", async () => {
  const device = await house.device("quiet", "local");
  await device.press();
  await bus.publish(`${DIALOGUE}/startSession`, {
    siteId: "quiet",
    init: { type: "notification", text: "The post has come." },
    customData: "post",
  });
  const { sessionId } = await bus.find(`${DIALOGUE}/sessionQueued`);
  expect(await house.ended(sessionId)).toBe("nominal");
  const ends = bus.json(`${DIALOGUE}/sessionEnded`).filter(({ siteId }) => siteId === "quiet");
  expect(ends).toMatchObject([{ termination: { reason: "timeout" } }, { customData: "post" }]);
  expect(device.played).toHaveLength(1);
});

test("after a long prompt, listening begins only when the playing has ended", async () => {
  const text = "Computer, what time is it? ".repeat(7);
  await bus.publish(`${DIALOGUE}/startSession`, {
    siteId: "stock",
    init: { type: "action", canBeEnqueued: true, text },
  });
  await bus.waitFor("hermes/audioServer/stock/playBytes/#");
  const [{ topic, payload }] = bus.on("hermes/audioServer/stock/playBytes/#");
  const prompt = decodeWav(payload);
  expect(prompt.length / 16000).toBeGreaterThan(13);
  await house.send("stock", prompt);
  await delay(11_000);
  expect(bus.on("hermes/asr/startListening")).toEqual([]);
  await bus.publish("hermes/audioServer/stock/playFinished", { id: topic.split("/").at(-1) });
  await bus.waitFor("hermes/asr/startListening");
  await house.send("stock", await spoken("Make some tea."));
  await bus.waitFor("earshot/intent/#");
  expect([bus.json("earshot/intent/#")[0].text, bus.on("hermes/hotword/+/detected")]).toEqual(["make some tea", []]);
});

test("frames may have any rate and further chunks, and noise after the command does not hold it up", async () => {
  await bus.publish("hermes/hotword/x/detected", { siteId: "odd", customEntities: { floor: "top" } });
  const wide = Int16Array.from(
    new Resampler(16000, 44100).push(Float32Array.from(withFan(sound(0.5, "time", 30), 150))),
  );
  for (const chunk of chunksOf(wide, 3001)) {
    const wav = encodeWav(chunk, undefined, 44100);
    await bus.publish(
      "hermes/audioServer/odd/audioFrame",
      Buffer.concat([wav.subarray(0, 36), Buffer.from("LIST\x03\0\0\0abc\0"), wav.subarray(36)]),
    );
    if (bus.on("hermes/intent/GetTime").length > 0) break;
    await delay(15);
  }
  expect((await bus.find("hermes/intent/GetTime")).slots).toMatchObject([
    { slotName: "floor", value: { value: "top" }, range: null },
  ]);
  expect(bus.on("hermes/audioServer/odd/audioFrame").length * 3001).toBeLessThan(wide.length * 0.8);
});

test("the hub mutes a simple device, which ends its session, and obeys the wake word's toggle", async () => {
  const device = await house.device("muted");
  await bus.find("earshot/site/muted/state");
  await device.press();
  const { sessionId } = await bus.find("hermes/asr/startListening");
  await bus.publish("earshot/site/muted/set", { muted: true, volume: 0.4 });
  expect(await house.ended(sessionId)).toBe("abortedByUser");
  expect(await bus.find("rhasspy/audioServer/setVolume")).toEqual({ siteId: "muted", volume: 0.4 });
  await bus.find("earshot/site/muted/state", ({ muted, activity }) => muted && activity === "idle");
  device.close();
  await house.send("muted", sound(1, "wake", "time"));
  await bus.publish("hermes/hotword/toggleOff", { siteId: "off" });
  await house.send("off", sound(1, "wake", "time"));
  await house.send("on", sound(1, "wake", "time"));
  await bus.waitFor("earshot/intent/#");
  expect(bus.json("hermes/hotword/+/detected")).toMatchObject([{ siteId: "on" }]);
});

test("speech, language and speaking answer alone", async () => {
  await bus.publish("hermes/asr/startListening", {
    siteId: "solo",
    sessionId: "s",
    stopOnSilence: false,
    sendAudioCaptured: true,
  });
  for (const chunk of chunksOf(sound("time", 2), 480))
    await bus.publish("hermes/audioServer/solo/s/audioSessionFrame", encodeWav(chunk));
  await bus.publish("hermes/nlu/query", {
    input: "turn off the living room lamp",
    id: "q1",
    siteId: "solo",
    customData: "x",
  });
  await bus.publish("hermes/nlu/query", { input: "what time is it", id: "q2", intentFilter: ["Order"] });
  await bus.publish("hermes/tts/say", { text: "Hello.", siteId: "other", id: "t1" });
  await bus.waitFor("hermes/audioServer/other/playBytes/t1");
  await bus.publish("hermes/audioServer/other/playFinished", { id: "t1" });
  await bus.find("hermes/tts/sayFinished", ({ id }) => id === "t1");
  expect(bus.on("hermes/asr/textCaptured")).toEqual([]);
  for (const _ of [1, 2]) await bus.publish("hermes/asr/stopListening", { siteId: "solo", sessionId: "s" });
  await bus.waitFor("rhasspy/asr/solo/s/audioCaptured");
  expect(bus.json("hermes/asr/textCaptured")).toMatchObject([{ text: "what time is it", sessionId: "s" }]);
  expect(bus.json("hermes/intent/#")).toMatchObject([
    { id: "q1", customData: "x", slots: [{ value: { value: "off" } }] },
  ]);
  expect([bus.json("hermes/nlu/intentNotRecognized"), bus.on("earshot/intent/#")]).toMatchObject([[{ id: "q2" }], []]);
});

test("a skill is told of a session that does not exist, and of a text that is too long", async () => {
  await bus.publish(`${DIALOGUE}/continueSession`, { sessionId: "gone" });
  await bus.publish("earshot/site/far/say", "word ".repeat(1000));
  expect((await bus.find("hermes/error/dialogueManager")).error).toBe("there is no such session");
  expect((await bus.find("hermes/error/tts")).error).toContain("limits.spoken-characters");
});
