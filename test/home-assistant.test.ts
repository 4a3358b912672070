import { afterAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { spoken } from "./support/audio.js";
import { HomeAssistantStandIn, sampleHome } from "./support/home-assistant.js";
import { TestHouse } from "./support/house.js";
import { earshot, folderWith } from "./support/processes.js";

const home = new HomeAssistantStandIn(sampleHome());
const house = (await TestHouse.start([...(await home.start()), "-s", "home-assistant.events", "true"])).confirmSounds();
await house.hub.logged(/exposes 16 entities/);

async function typed(text, site = "kitchen", at = house) {
  home.deeds.length = 0;
  return (await at.http(`text-to-intent?act=true&siteId=${site}`, text)).json();
}

async function otherHouse(flags, files?) {
  const other = new HomeAssistantStandIn(sampleHome());
  const profile = files ? ["--profile", folderWith(files)] : [];
  const started = await TestHouse.start([...(await other.start()), ...profile, ...flags]);
  onTestFinished(() => started.stop().then(() => other.close()));
  await started.hub.logged(/exposes/);
  return [other, started];
}

beforeEach(() => {
  Object.assign(home, { failure: undefined, isOldRelease: false }).deeds.length = 0;
});
afterAll(() => house.stop().then(() => home.close()));

test("a lamp is switched by voice with no sentence written, and the result is spoken", async () => {
  expect(await house.replyTo("kitchen", await spoken("Turn on the reading lamp."))).toBe("Turned on Reading Lamp.");
  expect(home.deeds).toEqual(["HassTurnOn light.reading"]);
  await expect
    .poll(() => home.events)
    .toMatchObject([["rhasspy_HassTurnOn", { name: "Reading Lamp", _site_id: "kitchen" }]]);
});

test("a name that cannot be said is reported, and nothing else is", () => {
  expect(house.hub.stderr.match(/warning: (?!.*not in the dictionary).*/g)).toEqual([
    expect.stringContaining('"💡" of light.emoji cannot be said'),
  ]);
  expect(house.hub.stderr).not.toContain("home-assistant-sentences.yml");
});

test.each([
  ["turn off the lights", ["HassTurnOff light.ceiling_1", "HassTurnOff light.counter"]],
  ["turn on the lights on the upper floor", ["HassTurnOn light.reading", "HassTurnOn light.ceiling_2"]],
  ["turn on the ceiling", ["HassTurnOn light.ceiling_1"]],
  ["turn on the ceiling in the bedroom", ["HassTurnOn light.ceiling_2"]],
  ["switch off counter left", ["HassTurnOff light.counter"]],
  ["turn on liseuse", ["HassTurnOn light.reading"]],
  ["set the reading lamp to forty percent", ["HassLightSet light.reading"], { brightness: 40 }],
  ["make the reading lamp red", ["HassLightSet light.reading"], { color: "red" }],
  ["turn on the kettle", ["HassTurnOn switch.kettle"]],
  ["open the blinds", ["HassTurnOn cover.blind"]],
  ["set the big blind to ten percent", ["HassSetPosition cover.blind"], { position: 10 }],
  ["close the garage", ["HassTurnOff cover.garage"]],
  ["lock the front door", ["HassTurnOn lock.front"]],
  ["set the desk fan to fifty percent", ["HassFanSetSpeed fan.desk"], { percentage: 50 }],
  [
    "set the temperature to twenty point five degrees",
    ["HassClimateSetTemperature climate.house"],
    { temperature: 20.5 },
  ],
  ["pause the radio", ["HassMediaPause media_player.radio"]],
  ["set the volume to five percent", ["HassSetVolume media_player.radio"], { volume_level: 5 }],
  ["activate movie night", ["HassTurnOn scene.movie"]],
  ["run bedtime", ["HassTurnOn script.bed"]],
])("%s", async (text, deeds, values = {}) => {
  await typed(text);
  expect(home.deeds).toEqual(deeds);
  expect(home.calls.at(-1)).toMatchObject({
    assistant: "conversation",
    data: { domain: expect.anything(), ...values },
  });
});

test.each([
  ["is the front door locked", "Front Door is locked."],
  ["what is the humidity", "Humidity is 48 %."],
  ["how warm is it", "It is 20.5 degrees."],
  ["unlock the front door", "Unlocking and opening doors by voice is switched off."],
  ["open the garage", "Unlocking and opening doors by voice is switched off."],
  ["set the garage to fifty percent", "Unlocking and opening doors by voice is switched off."],
  ["turn on the garden gate", "Unlocking and opening doors by voice is switched off."],
  ["turn on the secret lamp", undefined],
  ["turn on the lights", "I do not know which area this is. Say the area too.", "attic"],
  ["turn on the ceiling", "Several have that name. Say the area too.", "attic"],
])("%s changes nothing", async (text, reply, site = "kitchen") => {
  expect([(await typed(text, site)).reply, home.deeds]).toEqual([reply, []]);
});

test("an older release, which cannot keep to what is exposed, gets each entity by name", async () => {
  home.isOldRelease = true;
  await typed("turn on the lights");
  expect(home.deeds.toSorted()).toEqual(["HassTurnOn light.ceiling_1", "HassTurnOn light.counter"]);
});

test("an error with status 200 and a dropped request are said, and not tried again", async () => {
  const before = home.calls.length;
  home.failure = "error";
  expect((await typed("turn on the kettle")).reply).toBe("Home Assistant could not do that.");
  home.failure = "drop";
  expect((await typed("turn on the kettle")).reply).toBe("Home Assistant cannot be reached.");
  expect(home.calls).toHaveLength(before + 2);
});

test("it keeps up with changes, also those made while the link was down", async () => {
  home.entities.push({ id: "switch.toaster", name: "Toaster" });
  home.tell("entity_registry_updated");
  await house.hub.logged(/exposes 17 entities/);
  expect((await typed("turn on the toaster")).reply).toBe("Turned on Toaster.");
  home.dropLinks();
  home.entities.at(-1).isHidden = true;
  await house.hub.logged(/Cannot reach Home Assistant[\s\S]*answers again[\s\S]*exposes 16 entities/);
  expect((await typed("turn on the toaster")).acted).toBe(false);
});

test("a refused token is told once, is not shown, and leaves the hub running", async () => {
  const other = new HomeAssistantStandIn([]);
  const flags = await other.start("wrong-token");
  const started = await TestHouse.start(flags);
  await started.hub.logged(/refuses the token/);
  expect(await started.command("den", await spoken("Turn on the kettle."))).toHaveProperty("reason");
  expect(other.signIns).toBe(1);
  expect(started.hub.stderr + (await earshot(["print-profile", ...flags]).finish()).stdout).not.toContain(
    "wrong-token",
  );
  await started.stop().then(() => other.close());
});

test("French, with unlocking allowed", async () => {
  const [other, french] = await otherHouse([
    "-s",
    "language.code",
    "fr",
    "-s",
    "home-assistant.allow-unlocking",
    "true",
  ]);
  expect((await typed("éteins la liseuse", "cuisine", french)).reply).toBe("J'éteins Reading Lamp.");
  await typed("allume les lumières", "cuisine", french);
  await typed("déverrouille la front door", "cuisine", french);
  expect(other.deeds).toEqual([
    "HassTurnOff light.reading",
    "HassTurnOn light.ceiling_1",
    "HassTurnOn light.counter",
    "HassTurnOff lock.front",
  ]);
});

test("the user's own sentences run in Home Assistant, under the same guards", async () => {
  const [other, own] = await otherHouse([], {
    "sentences.ini": "[HassTurnOff]\nshut down the (kitchen){area}\nkill the (secret lamp){name}",
    "custom_sentences/en/cat.yaml": `intents:
      FeedCat: { data: [{ sentences: ["give the cat {10..50,10:grams} grams"] }] }
      HassTurnOn: { data: [{ sentences: ["fire up [the] {name}"], requires_context: { domain: switch } }] }`.replace(
      /^ +/gm,
      "  ",
    ),
  });
  const replies = [];
  for (const text of [
    "give the cat twenty grams",
    "fire up the kettle",
    "shut down the kitchen",
    "kill the secret lamp",
  ])
    replies.push((await typed(text, "kitchen", own)).reply);
  expect(replies).toEqual([
    "Fed 20 grams.",
    "Turned on Kettle.",
    "Say which kind of device.",
    "I found no such device.",
  ]);
  expect(other.deeds).toEqual(["HassTurnOn switch.kettle"]);
});
