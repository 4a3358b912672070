import { setTimeout as delay } from "node:timers/promises";
import { afterAll, beforeEach, expect, test } from "vitest";
import { toRawBytes } from "#shared/audio/wav";
import { sound, spoken, withFan } from "./support/audio.js";
import { TestHouse } from "./support/house.js";
import { earshot, NO_REPLIES } from "./support/processes.js";

const house = await TestHouse.start(NO_REPLIES);
const { bus } = house;
const satellites = Object.fromEntries(
  ["office", "hall"].map((site) => [site, earshot(["satellite", "--broker", house.url, "--site", site, "-a", "-"])]),
);
const feed = (site, samples) => satellites[site].child.stdin.write(toRawBytes(samples));
const far = (samples) =>
  withFan(
    samples.map((sample) => sample / 6),
    20,
  );
const results = () =>
  bus
    .json(["earshot/intent/#", "earshot/rejected"])
    .map((each) => `${each.site_id} ${each.reason ?? each.text}`)
    .sort();
for (const site of Object.keys(satellites)) feed(site, sound(1));
await Promise.all(Object.keys(satellites).map((site) => bus.waitFor(`earshot/site/${site}/state`)));

/** Both rooms wake before either has heard the command, as they do when people speak. */
async function speakIn([first, firstAudio], [second, secondAudio], lagMs) {
  const wakeLength = sound(4, "wake", 0.6).length;
  feed(first, firstAudio.subarray(0, wakeLength));
  feed(second, secondAudio.subarray(0, wakeLength));
  await bus.waitFor("hermes/asr/startListening", 2);
  feed(first, firstAudio.subarray(wakeLength));
  await delay(lagMs);
  feed(second, secondAudio.subarray(wakeLength));
  await bus.waitFor(["earshot/intent/#", "earshot/rejected"], 2);
}
const called = (command) => sound(4, "wake", 0.6, command, 2);

beforeEach(() => {
  bus.seen.length = 0;
});
afterAll(() => house.stop());

test("the same voice in two rooms, 80 ms apart, gives one intent", async () => {
  await speakIn(["office", called("time")], ["hall", called("time")], 80);
  expect(
    results()
      .map((result) => result.replace(/^\w+ /, ""))
      .sort(),
  ).toEqual(["other-room", "what time is it"]);
  await bus.waitFor("hermes/intent/#");
  expect([bus.on("hermes/intent/#").length, bus.on("hermes/nlu/intentNotRecognized")]).toEqual([1, []]);
});

test("the room that heard it best wins, although a quiet copy was first, and lends the command its name", async () => {
  await speakIn(["hall", far(called("lights-on"))], ["office", called("lights-on")], 100);
  expect(results()).toEqual(["hall other-room", "office turn on the lights"]);
  expect(bus.json("earshot/intent/#")).toMatchObject([{ room: "office", slots: { state: "on", room: "office" } }]);
  await bus.waitFor("hermes/intent/#");
  expect(bus.json("hermes/intent/#")[0].slots).toMatchObject([
    { slotName: "state" },
    { slotName: "room", value: { value: "office" } },
  ]);
});

test("two voices in two rooms both count, and a spoken room wins", async () => {
  await speakIn(["hall", called(await spoken("Turn off the kitchen lights.", "awb"))], ["office", called("lamp")], 0);
  expect(results()).toEqual(["hall turn off the kitchen lights", "office turn on the living room lamp"]);
  const [hall, office] = ["hall", "office"].map((site) =>
    bus.json("earshot/intent/#").find(({ site_id }) => site_id === site),
  );
  expect([hall.room, hall.site_room, office.slots]).toEqual([
    "kitchen",
    "hall",
    { state: "on", name: "living room lamp" },
  ]);
});

test("all rooms can be spoken to at once", async () => {
  await bus.publish("earshot/site/all/say", "Dinner is ready.");
  await bus.waitFor("hermes/tts/sayFinished", 2);
  expect(
    bus
      .json("hermes/tts/say")
      .map(({ siteId }) => siteId)
      .sort(),
  ).toEqual(["hall", "office"]);
});
