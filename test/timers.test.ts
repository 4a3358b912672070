import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { OwnTimerSentences } from "#hub/integrations/timers/own-sentences";
import { timerSentences } from "#hub/integrations/timers/sentences";
import { timerWording } from "#hub/integrations/timers/timer-skill";
import { trainSentences } from "#hub/profile/training";
import { recognizeText } from "#hub/sentences/recognize";
import { packageFile } from "#shared/base/package-file";
import { findProgram } from "#shared/base/program";
import { readProfile } from "#shared/settings/profile";
import { sound, spoken } from "./support/audio.js";
import { TestHouse } from "./support/house.js";
import { jumpingClock } from "./support/jumping-clock.js";
import { Observer } from "./support/observer.js";
import { folderWith, startMosquitto } from "./support/processes.js";

const houseWith = (storage, ...flags) => houseIn({}, storage, ...flags);
async function houseIn(env, storage, ...flags) {
  const house = await TestHouse.start(["-s", "storage.directory", storage, ...flags], env);
  onTestFinished(() => house.stop());
  return house.confirmSounds();
}
const stored = (folder) => JSON.parse(readFileSync(join(folder, "timers.json"), "utf8"));
const tell = (house, text) => house.http("text-to-intent?act=true&siteId=hall", text);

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
  expect(await ask("Set a ten minute timer.")).toBe("Timer set for 10 minutes.");
  expect(await house.replyTo("kitchen", await spoken("Start a five minute timer.", "awb"))).toBe(
    "Timer set for 5 minutes.",
  );
  expect(await ask("Delete all my timers.")).toBe("2 timers are cancelled.");
  const timers = [
    { name: "pizza", seconds: 600, site_id: "kitchen" },
    { name: null, seconds: 3900 },
  ];
  expect([house.bus.json("earshot/timer/started"), house.bus.json("earshot/timer/cancelled")]).toMatchObject([
    [...timers, { seconds: 600 }, { seconds: 300 }],
    [...timers, { seconds: 300 }, { seconds: 600 }],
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
    seconds: 6000,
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
  expect(bus.json("hermes/tts/say").map(({ text }) => text)).toContain("The old timer ran out 10 hours ago.");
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

test("jumps of the clock neither end nor stretch a timer, and are stored", async () => {
  const [storage, clock] = [folderWith(), jumpingClock()];
  const house = await houseIn(clock.env, storage);
  await tell(house, "set a pizza timer for an hour");
  const endOfPizza = () => Date.parse(stored(storage).timers[0].ends_at);
  const first = endOfPizza();
  for (const minutes of [300, -300]) {
    await tell(house, "set a timer for two seconds");
    clock.set(minutes);
    await expect.poll(() => Math.round((endOfPizza() - first) / 60_000), { timeout: 30_000 }).toBe(minutes);
  }
  await house.bus.waitFor("earshot/timer/finished", 2);
  expect(
    house.bus.json("earshot/timer/finished").map(({ seconds, late_seconds }) => [seconds, late_seconds < 60]),
  ).toEqual([
    [2, true],
    [2, true],
  ]);
  expect((await house.bus.find("hermes/tts/say", ({ text }) => /done|ago/.test(text))).text).toBe(
    "The timer for 2 seconds is done.",
  );
});

test("a hub that boots with a clock that is behind tells of a timer that ran out, once it knows the time", async () => {
  const ends_at = new Date(Date.now() - 3 * 86_400_000).toISOString();
  const timers = [{ id: "a", name: "bread", seconds: 1800, ends_at, site_id: "hall", room: "hall" }];
  const clock = jumpingClock(-3 * 1440 - 20);
  const { bus } = await houseIn(clock.env, folderWith({ "timers.json": JSON.stringify({ version: 1, timers }) }));
  clock.set(0);
  expect((await bus.find("hermes/tts/say")).text).toBe("The bread timer ran out 3 days ago.");
});

test("with timers.enabled, the hub leaves the user's timer intents alone, and follows edits", async () => {
  const profile = folderWith({
    "profile.yml": "timers.enabled: true",
    "sentences.ini": "[SetTimer]\ncount down (1..9){minutes} minutes for (tea){label}",
  });
  const house = await houseWith(folderWith(), "-p", profile);
  await house.hub.logged(/sentences.ini:1.*left to your own skill.*\{label\}/);
  await tell(house, "count down two minutes for tea");
  for (const text of [
    "set a ten minute timer",
    "timer for half an hour",
    "delete my ten minute timer",
    "remove the five minute timer",
  ])
    await tell(house, text);
  writeFileSync(join(profile, "sentences.ini"), "[SetTimer]\ncount down (1..9){minutes} minutes");
  await house.hub.logged(/built-in timers act on your sentences of \[SetTimer\]/);
  await tell(house, "count down three minutes");
  await house.bus.find("earshot/timer/started", ({ seconds }) => seconds === 180);
  const lengths = (event) => house.bus.json(`earshot/timer/${event}`).map(({ seconds }) => seconds);
  expect([lengths("started"), lengths("cancelled")]).toEqual([[600, 1800, 180], [600]]);
  expect(house.bus.json("earshot/intent/SetTimer")[0].slots).toEqual({ minutes: 2, label: "tea" });
});

test("a spoken alarm survives a killed hub and the change to summer time, and then gives way to the user's own", async () => {
  const minutesUntil = (time) => (Date.parse(time) - Date.now()) / 60_000;
  const [storage, clock] = [folderWith(), jumpingClock(minutesUntil("2031-03-29T22:00:00+01:00"))];
  const profile = folderWith({ "sentences.ini": "[Lamp]\nturn on the lamp" });
  const start = () => houseIn({ ...clock.env, TZ: "Europe/Berlin" }, storage, "-p", profile);
  const first = await start();
  expect(await first.replyTo("bedroom", await spoken("Wake me up at seven oh five."))).toBe(
    "Alarm set for tomorrow at 7:05 AM.",
  );
  const alarm = await first.bus.find("earshot/alarm/started");
  expect(alarm).toMatchObject({ due_at: "2031-03-30T05:05:00.000Z", repeat: null, site_id: "bedroom" });
  await first.stop("SIGKILL");
  const house = await start();
  clock.set(minutesUntil(alarm.due_at));
  expect(await house.bus.find("earshot/alarm/finished")).toMatchObject(alarm);
  expect((await house.bus.find("hermes/tts/say")).text).toMatch(/^It is 7:0\d AM. This is your alarm.$/);
  house.bus.publish("earshot/site/bedroom/stop", "");
  const alarms = () => JSON.parse(readFileSync(join(storage, "alarms.json"), "utf8")).alarms;
  await expect.poll(alarms, { timeout: 30_000 }).toEqual([]);

  writeFileSync(join(profile, "sentences.ini"), "[SetAlarm]\narm the house");
  const intentOf = async (text) => (await (await house.http("text-to-intent", text)).json()).intent.name;
  await expect.poll(() => intentOf("cancel my alarm"), { timeout: 60_000 }).toBe("");
  expect([await intentOf("arm the house"), await intentOf("wake me at seven")]).toEqual(["SetAlarm", ""]);
});

/** A profile as the hub trains it, with the built-in timers. Only exact matches count. */
async function withTimers(directory) {
  const profile = readProfile(directory, [{ key: "intent-recognition.fuzzy", value: false, file: "-s" }], {}, []);
  const own = await trainSentences(profile);
  const sets = [timerSentences(timerWording(own), profile.settings)];
  return trainSentences(profile, { additions: { sets, slots: new Map() } });
}

describe("whose timer sentences they are", () => {
  const CANCEL = "\n[CancelTimer]\nforget it";
  test.each([
    [
      "[SetTimer]\nset a timer for (1..9){duration} minutes",
      "set a timer for two minutes",
      true,
      /no slot \{duration\}/,
    ],
    ["[SetTimer]\nboil an egg", "boil an egg", true, /no \{hours\}/],
    ["[SetTimer]\nwait (1..9){minutes} [for (tea){label}]", "wait two", true, /no slot \{label\}/],
    ["[SetTimer]\nwait (some | many){minutes}", "wait some", true, /timers\.enabled/],
    [`[SetTimer]\nwait (1..9){n}${CANCEL}`, "forget it", true, /your \[SetTimer\] is too/],
    [`[SetTimer]\nwait (1..9){n}${CANCEL}`, "cancel the timer", false, /no slot \{n\}/],
    ["[SetTimer]\nwait (1..9){n}\n(boil an egg){minutes:5!int}", "boil an egg", false, /act on your/],
    [`[SetTimer]\nwait (1..9){minutes} in the (hall){room}${CANCEL}`, "wait two in the hall", false, /act on your/],
    [CANCEL, "forget it", false, /act on your sentences of \[CancelTimer\]/],
  ])("%j: %j is for the user's skill: %s", async (sentences, text, isUsers, notice) => {
    const trained = await withTimers(folderWith({ "profile.yml": "timers.enabled: true", "sentences.ini": sentences }));
    const [own, intent] = [new OwnTimerSentences(trained), await recognizeText(trained, text)];
    expect([intent.intent.name, own.isForUsersSkill(intent)]).toEqual([expect.stringMatching(/Timer/), isUsers]);
    expect(own.notices.map(({ cause }) => cause).join()).toMatch(notice);
  });

  test.each(["profiles/en", "profiles/fr", "test/released/06d60b6/profile"])("%s gets no notice", async (name) => {
    expect(new OwnTimerSentences(await withTimers(packageFile(name))).notices).toEqual([]);
  });
});

describe.each([
  [
    "en",
    [
      ["set a timer for a quarter of an hour", "Set", { minutes: 15 }],
      ["start a timer for three quarters of an hour", "Set", { minutes: 45 }],
      ["set a timer for an hour and a half", "Set", { hours: 1, minutes: 30 }],
      ["set a timer for two hours and a quarter", "Set", { hours: 2, minutes: 15 }],
      ["set my timer for one and a half hours", "Set", { hours: 1, minutes: 30 }],
      ["set the timer for half an hour", "Set", { minutes: 30 }],
      ["set a timer for half a minute", "Set", { seconds: 30 }],
      ["set a timer for a minute and a half", "Set", { minutes: 1, seconds: 30 }],
      ["timer for two and a half minutes", "Set", { minutes: 2, seconds: 30 }],
      ["set a timer for ninety seconds", "Set", { seconds: 90 }],
      ["set a half hour rice timer", "Set", { minutes: 30, name: "rice" }],
      ["set an hour timer", "Set", { hours: 1 }],
      ["start a one hour twenty minute timer", "Set", { hours: 1, minutes: 20 }],
      ["a ten minute timer", "Set", { minutes: 10 }],
      ["start my timer", "Set", {}],
      ["how long is left on the ten minute timer", "Get", { minutes: 10 }],
      ["stop my timer", "Cancel", {}],
      ["delete my pasta timer", "Cancel", { name: "pasta" }],
      ["remove my timer for 7 minutes", "Cancel", { minutes: 7 }],
      ["clear all of my timers", "Cancel", { all: true }],
    ],
  ],
  [
    "fr",
    [
      ["mets un minuteur d'un quart d'heure", "Set", { minutes: 15 }],
      ["lance un minuteur de trois quarts d'heure", "Set", { minutes: 45 }],
      ["minuteur d’une demi-heure", "Set", { minutes: 30 }],
      ["démarre un minuteur pour une heure et demie", "Set", { hours: 1, minutes: 30 }],
      ["règle le minuteur sur une heure et quart", "Set", { hours: 1, minutes: 15 }],
      ["mets un minuteur de deux heures vingt", "Set", { hours: 2, minutes: 20 }],
      ["mets un minuteur d'une minute trente", "Set", { minutes: 1, seconds: 30 }],
      ["minuteur de deux minutes et demie pour le thé", "Set", { minutes: 2, seconds: 30, name: "thé" }],
      ["minuteur de quatre-vingt-dix secondes", "Set", { seconds: 90 }],
      ["il reste combien de temps sur mon minuteur", "Get", {}],
      ["supprime mon minuteur de 7 minutes", "Cancel", { minutes: 7 }],
      ["arrête le minuteur d'une heure", "Cancel", { hours: 1 }],
      ["efface tous mes minuteurs", "Cancel", { all: true }],
    ],
  ],
])("everyday phrasings in %s", async (language, cases) => {
  const trained = await withTimers(packageFile(`profiles/${language}`));
  test.each(cases)("%s", async (text, action, slots) => {
    const { intent, slots: found } = await recognizeText(trained, text);
    expect([intent.name, found]).toEqual([`${action}Timer`, slots]);
  });
});
