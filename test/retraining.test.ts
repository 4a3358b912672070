import { rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { stampOf } from "#hub/profile/watch";
import { readProfile } from "#shared/settings/profile";
import { HomeAssistantStandIn, sampleHome } from "./support/home-assistant.js";
import { TestHouse } from "./support/house.js";
import { folderWith } from "./support/processes.js";

// While the file "die" exists, a thread that trains Home Assistant's names ends without a result.
const trap = folderWith({
  die: "",
  "trap.cjs": `const { workerData } = require("node:worker_threads");
    const hasNames = workerData?.options?.additions?.sets.some((set) => set.lists?.has("floor"));
    if (hasNames && require("node:fs").existsSync(__dirname + "/die")) process.exit(3);`,
});
const SENTENCES = "[Play]\nplay ($band){band}\n[Cook]\ncook ($dish){dish}\n[Paint]\npaint it ($color){color}\n";
const profile = folderWith({
  "sentences.ini": SENTENCES,
  "slots/band": "queen",
  "slots/dish": "rice",
  "slots/color": "red",
  "profile.yml": "limits.graph-states: 100000",
});
const home = new HomeAssistantStandIn(sampleHome());
const house = await TestHouse.start(["-p", profile, ...(await home.start())], {
  NODE_OPTIONS: `--require ${join(trap, "trap.cjs")}`,
});
afterAll(() => house.stop().then(() => home.close()));

const understands = (text, name) =>
  expect
    .poll(async () => (await (await house.http("text-to-intent", text)).json()).intent.name, { timeout: 30_000 })
    .toBe(name);

test("Home Assistant's names are trained again after a failure", async () => {
  await house.hub.logged(/Cannot use Home Assistant's names: .*the trainer died/);
  rmSync(join(trap, "die"));
  writeFileSync(join(profile, "slots/band"), "abba");
  await understands("turn on the reading lamp", "HassTurnOn");
});

test("the death of the trainer is published as a fault, until a training succeeds", async () => {
  writeFileSync(join(trap, "die"), "");
  writeFileSync(join(profile, "slots/band"), "blur");
  await house.bus.find("earshot/hub/vocabulary", ({ faults }) => /trainer died.*status 3/.test(faults[0]));
  await understands("play abba", "Play");
  rmSync(join(trap, "die"));
  writeFileSync(join(profile, "slots/band"), "oasis");
  await understands("play oasis", "Play");
  await expect.poll(() => house.bus.json("earshot/hub/vocabulary").at(-1).faults).toEqual([]);
});

test("an oversized slot update is refused alone", async () => {
  const huge = Array.from({ length: 1200 }, (_, index) => `${index} ${"la ".repeat(100)}${index}`);
  // The first keeps the trainer busy, so that the others wait together.
  const burst = [
    ["color", ["blue"]],
    ["band", ["kiss"]],
    ["band", huge],
    ["dish", ["soup"]],
  ];
  await Promise.all(burst.map(([slot, values]) => house.bus.publish(`earshot/slots/${slot}/set`, values)));
  await house.hub.logged(/Dropped a message on earshot\/slots\/band\/set: .*limits\.graph-states/);
  await understands("cook soup", "Cook");
  await understands("play kiss", "Play");
  expect(house.hub.stderr.match(/Dropped a message/g)).toHaveLength(1);
});

test("an edit is noticed while another part of the profile cannot be read", () => {
  const folder = folderWith({ "sentences.ini": SENTENCES, "slots/band": "queen" });
  symlinkSync("loop", join(folder, "slots/loop"));
  const files = readProfile(folder, [], {}, []);
  const stamps = [stampOf(files), stampOf(files)];
  for (const name of ["sentences.ini", "slots/band", "profile.yml", "custom_words.txt"]) {
    writeFileSync(join(folder, name), "# edited");
    stamps.push(stampOf(files));
  }
  expect([stamps[1], new Set(stamps).size]).toEqual([stamps[0], 5]);
});
