import { afterAll, beforeEach, expect, test } from "vitest";
import { encodeWav } from "#shared/audio/wav";
import { sound, spoken } from "./support/audio.js";
import { inRoom } from "./support/echoes.js";
import { TestHouse } from "./support/house.js";
import { NO_REPLIES } from "./support/processes.js";
import { startRoom } from "./support/room.js";

const house = await TestHouse.start([...NO_REPLIES, "-s", "rooms.choose-best", "false", "-s", "timers.rings", "100"]);
const { bus } = house;
const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const WAKES = "hermes/hotword/+/detected";
const NEWS =
  "The council met again on Monday, and after a long debate it agreed to repair the old bridge over the river.";

/** The microphone's audio while the room plays `played`, and a quieter voice says `said`. */
function overEcho(played, ...said) {
  const [echo, voice] = [inRoom(sound(0.1, played), 0.3, 0.05, 0.8, 1), sound(...said)];
  const length = Math.max(echo.length, voice.length);
  return Int16Array.from({ length }, (_, at) => (echo[at] ?? 0) + (voice[at] ?? 0) / 2);
}

beforeEach(() => {
  bus.seen.length = 0;
});
afterAll(() => house.stop());

test("the wake word cuts a reply short, although the reply is louder", async () => {
  const { feed, played, hold } = await startRoom(house, "reply");
  hold(true);
  await bus.publish("earshot/site/reply/say", NEWS);
  await eventually(played).toHaveLength(1);
  await feed(overEcho(played()[0].subarray(0, 3.4 * 16000), 2, "wake"));
  await bus.waitFor("hermes/tts/sayFinished");
  await feed(1.5, "time", 2);
  expect(await bus.find("earshot/intent/#")).toMatchObject({ intent: { name: "GetTime" } });
});

test("it does not wake on its own voice, even where it cannot cancel it, and hears again afterwards", async () => {
  const { feed, played, hold, state } = await startRoom(house, "echo");
  hold(true);
  await bus.publish("earshot/site/echo/say", "Computer. What time is it?");
  await eventually(played).toHaveLength(1);
  // Another voice has nothing in common with the played sound. The silence is more than a pipe holds.
  await feed("wake", "time", 20);
  expect([state().activity, bus.on(WAKES)]).toEqual(["speaking", []]);
  hold(false);
  await bus.waitFor("hermes/tts/sayFinished");
  await feed(1, "wake", "lamp", 2);
  expect(await bus.find("earshot/intent/#")).toMatchObject({ intent: { name: "ChangeLightState" } });
});

test("music pauses while the room listens, and then goes on", async () => {
  const { feed, played, hold } = await startRoom(house, "music");
  const music = Int16Array.from({ length: 200 * 16000 }, (_, at) => 300 * Math.sin(at / 9));
  const pieces = () => played().filter(({ length }) => length > 100 * 16000).length;
  hold(true);
  await bus.publish("hermes/audioServer/music/playBytes/song", encodeWav(music));
  await eventually(pieces).toBe(1);
  await feed(1, "wake", 0.5);
  await bus.find("earshot/site/music/state", ({ activity }) => activity === "listening");
  await eventually(played).toHaveLength(2);
  expect(pieces()).toBe(1);
  await feed("time", 2);
  await eventually(pieces).toBe(2);
  expect(bus.json("hermes/audioServer/music/playFinished").map(({ id }) => id)).not.toContain("song");
  hold(false);
  await bus.find("hermes/audioServer/music/playFinished", ({ id }) => id === "song");
});

test('a bare "stop" silences a ringing timer, and does nothing at other times', async () => {
  const { feed } = await startRoom(house, "timer");
  const stop = await spoken("Stop.");
  await feed(stop, 20);
  await feed("wake", "one-second", 2);
  await bus.find("earshot/site/timer/ringing", ({ seconds }) => seconds > 0);
  await bus.find("hermes/tts/say", ({ text }) => text.includes("done"));
  await feed(1, await spoken("We walked to the bus stop on the corner."), 20);
  expect(bus.on("earshot/site/timer/stop")).toEqual([]);
  await feed(stop, 2);
  await bus.find("earshot/site/timer/ringing", ({ seconds }) => seconds === 0);
  expect([bus.on("earshot/site/timer/stop").length, bus.on(WAKES).length]).toEqual([1, 1]);
});

test("so it does on a device that only streams", async () => {
  const device = await house.device("esp");
  device.hear(sound(1, "wake", "one-second"));
  await bus.find("hermes/tts/say", ({ text }) => text.includes("done"));
  await eventually(() => bus.json("earshot/site/esp/state").at(-1).activity).toBe("idle");
  device.hear(sound(1, await spoken("Stop.")));
  await bus.waitFor("earshot/site/esp/stop");
});
