import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { silentLog } from "#shared/base/log";
import { defaultSettings } from "#shared/settings/schema";
import { folderWith } from "../../../test/support/processes.js";
import { Controls } from "./controls.js";

const FILE = "satellite-den.json";
const settings = { ...defaultSettings, "satellite.site": "den", "storage.directory": "." };
const start = (directory) => new Controls({ directory, settings }, true, silentLog);

test.each([
  ["empty", { [FILE]: "" }],
  ["cut short", { [FILE]: '{"version": 1, "mut' }],
  ["without controls", { [FILE]: '{"version": 1}' }],
  ["damaged in a key", { [FILE]: '{"version": 1, "mutee": true, "volume": 1}' }],
  ["damaged in a value", { [FILE]: '{"version": 1, "muted": null}' }],
  ["of a later release", { [FILE]: '{"version": 2, "muted": false}' }],
  ["a folder", { [`${FILE}/inside`]: "" }],
])("a room whose file is %s stays muted until someone unmutes it", (_, files) => {
  const folder = folderWith(files);
  start(folder).set({ volume: 0.5 });
  const restarted = start(folder);
  expect(restarted.current).toMatchObject({ muted: true, volume: 0.5 });
  expect(restarted.problems).toMatchObject([{ fix: expect.stringContaining("earshot/site/den/set") }]);
  restarted.set({ muted: false });
  expect([start(folder).current.muted, restarted.problems]).toEqual([false, []]);
});

test("it stays muted if the new file was never saved, and a new room is not muted", () => {
  const folder = folderWith({ [FILE]: "" });
  start(folder);
  rmSync(join(folder, FILE));
  expect([folder, folderWith()].map((each) => start(each).current.muted)).toEqual([true, false]);
});
