import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../../../../test/support/processes.js";
import { packageFile } from "../base/package-file.js";
import { BUILT_IN_PROFILE, findProfileDirectory, readProfile } from "./profile.js";
import { settingsShape } from "./schema.js";

function read(yaml, flags = [], env = {}) {
  const faults = [];
  return { ...readProfile(folderWith({ "profile.yml": yaml }), flags, env, faults), faults };
}

test("a flag wins over a variable, which wins over the file", () => {
  const yaml = "satellite:\n  site: file\n  room: file\nmqtt:\n  port: 1";
  const env = { EARSHOT_SATELLITE_SITE: "variable", EARSHOT_SATELLITE_ROOM: "variable" };
  const { settings } = read(yaml, [{ key: "satellite.site", value: "flag", file: "--site" }], env);
  expect(settings).toMatchObject({ "satellite.site": "flag", "satellite.room": "variable", "mqtt.port": 1 });
});

test("off means false, and tabs indent", () => {
  expect(read("training:\n\treplace-numbers: off").settings["training.replace-numbers"]).toBe(false);
});

test("each wrong setting is reported with its line and a fix", () => {
  expect(read("mqtt:\n  prot: 1883\n  port: many\nsatellite:\n  site: a/b").faults).toMatchObject([
    { line: 2, fix: expect.stringContaining('"mqtt.port"') },
    { line: 3, cause: expect.stringContaining("whole number") },
    { line: 5, cause: expect.stringContaining("/ + #") },
  ]);
  expect(read("a: b\n  c: d").faults).toMatchObject([{ line: 2, cause: expect.stringContaining("not valid YAML") }]);
});

test("the user's own profile is found, or else the built-in one", () => {
  const home = folderWith({ "earshot/sentences.ini": "" });
  expect(findProfileDirectory(undefined, { XDG_CONFIG_HOME: home })).toBe(join(home, "earshot"));
  expect(findProfileDirectory(undefined, { XDG_CONFIG_HOME: folderWith() })).toBe(BUILT_IN_PROFILE);
  expect(() => findProfileDirectory(join(home, "missing"), {})).toThrow("is not a folder");
});

test("the manual lists every setting", () => {
  const manual = readFileSync(packageFile("docs/settings.md"), "utf8");
  expect(Object.keys(settingsShape).filter((key) => !manual.includes(`\`${key}\``))).toEqual([]);
});
