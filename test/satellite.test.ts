import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeEach, expect, test } from "vitest";
import { loadCues } from "#shared/audio/cues";
import { encodeWav } from "#shared/audio/wav";
import { BUILT_IN_PROFILE, readProfile } from "#shared/settings/profile";
import { sound, spoken, wavFile } from "./support/audio.js";
import { DIALOGUE, TestHouse } from "./support/house.js";
import { folderWith, NO_REPLIES, until } from "./support/processes.js";
import { startRoom } from "./support/room.js";

const house = await TestHouse.start([...NO_REPLIES, "-s", "rooms.choose-best", "false"]);
const { bus } = house;
const cues = loadCues(readProfile(BUILT_IN_PROFILE, [], {}, []));

const room = (...args) => startRoom(house, ...args);
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

beforeEach(() => {
  bus.seen.length = 0;
});
afterAll(() => house.stop());

test("wake, done and error have their sounds, and each state runs the user's command", async () => {
  const { satellite, folder, feed, played } = await room("sounds");
  await feed("wake", "time", 2);
  await eventually(played).toHaveLength(2);
  await feed("wake", "talk", 2);
  await eventually(played).toEqual([cues.wake, cues.done, cues.wake, cues.error].map(({ samples }) => samples));
  await satellite.stop();
  expect(readFileSync(join(folder, "states"), "utf8")).toMatch(
    /ring idle\nring listening\nring thinking\n[\s\S]*ring stopped\n$/,
  );
});

test("a loud wake tone in the microphone neither ends the wait nor spoils a command that it overlaps", async () => {
  const { feed } = await room("beep");
  const overlapped = sound("time").map((sample, at) => sample / 2 + 2 * (cues.wake.samples[at - 5000] ?? 0));
  for (const [index, command] of [sound(cues.wake.samples, 1.5, "time"), overlapped].entries()) {
    await feed(2, "wake", 0.3);
    await bus.waitFor("hermes/asr/startListening", index + 1);
    await feed(command, 2);
    await bus.waitFor("earshot/intent/GetTime", index + 1);
  }
  expect(bus.on("earshot/rejected")).toEqual([]);
});

test("a message opens the microphone, and so does a question", async () => {
  const { feed } = await room("button");
  await bus.publish("earshot/site/button/listen", "");
  await bus.find("earshot/site/button/state", ({ activity }) => activity === "listening");
  await feed("lamp", 2);
  const { session_id: sessionId } = await bus.find("earshot/intent/ChangeLightState");
  bus.seen.length = 0;
  await bus.publish(`${DIALOGUE}/continueSession`, { sessionId, text: "Really?" });
  await bus.waitFor("hermes/asr/startListening");
  await eventually(() => bus.json("earshot/site/button/state").at(-1)?.activity).toBe("listening");
  await feed(await spoken("Yes please."), 2);
  expect(await bus.find("earshot/intent/Yes")).toMatchObject({ session_id: sessionId });
});

test("a recording waits for the hub's reply, and can hold a whole dialogue", async () => {
  const source = wavFile(
    sound("wake", "one-second", 2, "wake", await spoken("How much time is left on the pizza timer?"), 2),
  );
  const { satellite, played } = await room("file", ["-a", source]);
  expect(await satellite.exited).toBe(0);
  expect(bus.json("hermes/tts/say").map(({ text }) => text)).toEqual(
    expect.arrayContaining(["Timer set for 1 second.", "There is no pizza timer."]),
  );
  expect(played().filter(({ length }) => length > 16000).length).toBeGreaterThanOrEqual(2);
});

test("muting ends the session and shuts the microphone, and volume scales what is played", async () => {
  const { feed, played, state } = await room("mute");
  await feed("wake", 0.5);
  const { sessionId } = await bus.find("hermes/asr/startListening", ({ siteId }) => siteId === "mute");
  await bus.publish("earshot/site/mute/set", { muted: true, volume: 0.5 });
  expect(await house.ended(sessionId)).toBe("abortedByUser");
  expect(state()).toMatchObject({ muted: true, volume: 0.5, activity: "idle" });
  await feed("time", 2, "wake", "time", 20);
  await bus.publish("hermes/audioServer/mute/playBytes/x", encodeWav(new Int16Array(100).fill(1000)));
  await bus.find("hermes/audioServer/mute/playFinished", ({ id }) => id === "x");
  expect(played().at(-1)[0]).toBe(500);
  expect([bus.on("hermes/hotword/+/detected").length, bus.on("hermes/audioServer/mute/audioFrame")]).toEqual([1, []]);
});

test("a muted microphone stays muted after a power cut", async () => {
  const env = { XDG_STATE_HOME: folderWith(), EARSHOT_AUDIO_RECORD_COMMAND: "sleep 20" };
  const { satellite } = await room("private", [], env);
  await bus.publish("earshot/site/private/set", { muted: true });
  await until(
    () => existsSync(join(env.XDG_STATE_HOME, "earshot/satellite-private.json")),
    () => "the file",
  );
  await satellite.stop("SIGKILL");
  await bus.waitFor("earshot/site/private/status", 2);
  bus.seen.length = 0;
  expect((await room("private", [], env)).state().muted).toBe(true);
});
