import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { encodeWav } from "#shared/audio/wav";
import { spoken } from "./support/audio.js";
import { DIALOGUE, TestHouse } from "./support/house.js";
import { folderWith } from "./support/processes.js";

const model = process.env.WHISPER_TEST_MODEL;
const profile = folderWith({
  "sentences.ini": `
    [Timer]\nset a timer for (1..60){minutes} minutes
    [Light]\nturn on the light in the (bedroom | bathroom | kitchen){place}
    [GetTime]\nwhat time is it`,
});
const start = async (env) =>
  (
    await TestHouse.start(["-p", profile], {
      EARSHOT_SPEECH_TO_TEXT_MODEL: model,
      EARSHOT_SPEECH_TO_TEXT_WORKERS: "1",
      ...env,
    })
  ).confirmSounds();

describe.skipIf(!model)("a command that is fifteen or fifty", () => {
  // biome-ignore lint/suspicious/noImplicitAnyLet: they are set before all tests
  let house, bus, unclear;
  const RESULTS = ["earshot/intent/#", "hermes/intent/#", "earshot/rejected", "hermes/nlu/#"];

  /** Answers the question of a session, and gives what came of it. */
  async function answer(siteId, sessionId, samples) {
    const turns = () => bus.json("hermes/asr/startListening").filter((each) => each.sessionId === sessionId);
    await expect.poll(turns, { timeout: 60_000 }).toHaveLength(2);
    expect(bus.json(RESULTS).filter((each) => [each.sessionId, each.session_id].includes(sessionId))).toEqual([]);
    await house.send(siteId, samples);
    return bus.find(["earshot/intent/#", "earshot/rejected"], ({ session_id }) => session_id === sessionId);
  }

  beforeAll(async () => {
    [house, unclear] = [await start(), await spoken("Set a timer for fifty minutes.", "awb")];
    ({ bus } = house);
  });
  beforeEach(() => {
    bus.seen.length = 0;
  });
  afterAll(() => house.stop());

  test("is asked about, and the answer gives one intent with the whole sentence", async () => {
    const sessionId = await house.call("hall", unclear);
    expect(await answer("hall", sessionId, await spoken("Fifteen."))).toMatchObject({
      raw_text: "set a timer for fifteen minutes",
      slots: { minutes: 15 },
    });
    await bus.waitFor("hermes/intent/#");
    expect(bus.json("hermes/intent/#")).toMatchObject([{ sessionId, input: "set a timer for 15 minutes" }]);
    expect(bus.json("hermes/tts/say")).toMatchObject([
      { sessionId, text: expect.stringMatching(/^Fift(y|een) or fift(y|een)\?$/) },
    ]);
    expect(bus.json("hermes/asr/textCaptured").map(({ text }) => text)).toEqual([
      "",
      "set a timer for fifteen minutes",
    ]);
    expect(bus.on("hermes/asr/stopListening")).toHaveLength(2);
  });

  test.each([
    ["Neither.", "cancelled", "abortedByUser"],
    ["What time is it?", "no-match", "intentNotRecognized"],
  ])('comes to nothing after "%s"', async (text, reason, ending) => {
    const sessionId = await house.call(reason, unclear);
    expect(await answer(reason, sessionId, await spoken(text))).toMatchObject({ reason });
    expect([await house.ended(sessionId), bus.on("earshot/intent/#"), bus.on("hermes/tts/say").length]).toEqual([
      ending,
      [],
      1,
    ]);
  });

  test("is asked about in just one of two rooms", async () => {
    const rooms = ["near", "far"];
    const sessions = await Promise.all(rooms.map((siteId) => house.call(siteId, unclear)));
    const { site_id: loser, reason } = await bus.find("earshot/rejected");
    const winner = rooms.findIndex((siteId) => siteId !== loser);
    expect(await answer(rooms[winner], sessions[winner], await spoken("Fifty."))).toMatchObject({
      slots: { minutes: 50 },
    });
    expect([reason, bus.json("hermes/tts/say").map(({ siteId }) => siteId)]).toEqual(["other-room", [rooms[winner]]]);
  });

  test("is not asked about over HTTP, or as the answer to a skill", async () => {
    expect(await (await house.http("speech-to-text", encodeWav(unclear))).text()).toBe("");
    await bus.publish(`${DIALOGUE}/startSession`, {
      siteId: "den",
      init: { type: "action", canBeEnqueued: true, intentFilter: ["Timer"] },
    });
    const { sessionId } = await bus.find("hermes/asr/startListening");
    await house.send("den", unclear);
    expect([await house.ended(sessionId), bus.on("hermes/tts/say")]).toEqual(["intentNotRecognized", []]);
  });

  test("is rejected if dialogue.ask-which is off", async () => {
    const other = await start({ EARSHOT_DIALOGUE_ASK_WHICH: "false" });
    onTestFinished(() => other.stop());
    expect(await other.command("hall", unclear)).toMatchObject({ reason: "low-confidence" });
    expect(other.bus.on("hermes/tts/say")).toEqual([]);
  });
});
