import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { findProgram } from "#shared/base/program";
import { sound, spoken } from "./support/audio.js";
import { TestHouse } from "./support/house.js";
import { Observer } from "./support/observer.js";
import { folderWith, startMosquitto } from "./support/processes.js";

async function houseWith(storage, ...flags) {
  const house = await TestHouse.start(["-s", "storage.directory", storage, ...flags]);
  onTestFinished(() => house.stop());
  return house.confirmSounds();
}
const stored = (folder) => JSON.parse(readFileSync(join(folder, "timers.json"), "utf8"));

test("timers are started, named, asked for and cancelled", async () => {
  const house = await houseWith(folderWith());
  const ask = async (text, site = "kitchen") => house.replyTo(site, await spoken(text));
  expect(await ask("Set a pizza timer for ten minutes.")).toBe("pizza timer set for 10 minutes.");
  expect(await ask("Set a timer for an hour and five minutes.")).toBe("Timer set for 1 hour and 5 minutes.");
  expect(await ask("How much time is left on the pizza timer?", "sofa")).toMatch(
    /^The pizza timer has 9 minutes and \d+ seconds? left\.$/,
  );
  expect(await ask("Cancel the timer.")).toMatch(/^There are several/);
  expect(await ask("Cancel the pizza timer.")).toBe("The pizza timer is cancelled.");
  expect(await ask("Cancel the timer.")).toBe("The timer is cancelled.");
  expect(await ask("How much time is left?")).toBe("There is no timer.");
  const timers = [
    { name: "pizza", seconds: 600, site_id: "kitchen" },
    { name: null, seconds: 3900 },
  ];
  expect([house.bus.json("earshot/timer/started"), house.bus.json("earshot/timer/cancelled")]).toMatchObject([
    timers,
    timers,
  ]);
});

test.skipIf(!findProgram("mosquitto"))("a timer survives a killed hub, and rings in the room that set it", async () => {
  const [storage, { url }] = [folderWith(), await startMosquitto()];
  const all = await Observer.connect(url);
  const first = await houseWith(storage, "--broker", url);
  await first.replyTo("kitchen", await spoken("Set a tea timer for six seconds."));
  await first.stop("SIGKILL");
  expect(stored(storage)).toMatchObject({ version: 1, timers: [{ name: "tea" }] });
  await houseWith(storage, "--broker", url);
  expect(await all.find("hermes/tts/say", ({ text }) => text.includes("done"))).toMatchObject({
    siteId: "kitchen",
    text: "The tea timer is done.",
  });
  expect(all.json("earshot/timer/finished")).toMatchObject([{ id: all.json("earshot/timer/started")[0].id }]);
  await expect.poll(() => stored(storage).timers, { timeout: 30_000 }).toEqual([]);
  all.close();
});

test("a file of format version 1 opens, and a timer that ran out in the meantime says so", async () => {
  const endsAt = (minutes) => new Date(Date.now() + minutes * 60_000).toISOString();
  const timer = (id, minutes) => ({
    id,
    name: id,
    seconds: 60,
    ends_at: endsAt(minutes),
    site_id: "hall",
    room: "Hall",
  });
  const storage = folderWith({
    "timers.json": JSON.stringify({ version: 1, timers: [timer("old", -600), timer("egg", -5), timer("rice", 90)] }),
  });
  const { bus } = await houseWith(storage);
  expect((await bus.find("hermes/tts/say")).text).toBe("The egg timer ran out 5 minutes ago.");
  expect(bus.json("earshot/timer/finished").map(({ id }) => id)).toEqual(["old", "egg"]);
  await expect.poll(() => stored(storage).timers.map(({ id }) => id), { timeout: 30_000 }).toEqual(["rice"]);
});

test("a damaged file is kept aside", async () => {
  const storage = folderWith({ "timers.json": '{"version":1,"tim' });
  const house = await houseWith(storage);
  await house.hub.logged(/Cannot read .*timers\.json.* It is kept as/);
  expect(readdirSync(storage).map((name) => readFileSync(join(storage, name), "utf8"))).toEqual(['{"version":1,"tim']);
});

test("a profile with a timer intent of its own keeps it for its own skill", async () => {
  const storage = folderWith();
  const house = await houseWith(
    storage,
    "-p",
    folderWith({ "sentences.ini": "[SetTimer]\nset a timer for (1..9){seconds} second" }),
  );
  expect(await house.command("hall", sound("one-second"))).toMatchObject({ slots: { seconds: 1 } });
  await house.bus.waitFor("hermes/audioServer/hall/playBytes/#", 2);
  expect([house.bus.on("earshot/timer/#"), readdirSync(storage)]).toEqual([[], []]);
});
