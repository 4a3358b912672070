import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { z } from "zod";
import { folderWith, Program } from "../../../../test/support/processes.js";
import { writeAtomically } from "./atomic-file.js";
import { draftFor } from "./drafts.js";
import { silentLog } from "./log.js";
import { packageFile } from "./package-file.js";
import { StorageWatch } from "./storage-check.js";
import { StoredFile } from "./stored-file.js";

const open = (path, log = silentLog) => new StoredFile(path, 1, z.object({ count: z.number() }), log);
const built = (name) => JSON.stringify(packageFile(`dist/shared/src/base/${name}.js`));
const run = (script) => new Program(process.execPath, ["--input-type=module", "-e", script]).finish();

test("the newest of several failed saves is made once it can be, after one warning", async () => {
  const folder = join(folderWith({ state: "in the way" }), "state");
  const [path, watch, warnings] = [join(folder, "a.json"), new StorageWatch(folder), []];
  const file = open(path, { ...silentLog, warn: (line) => warnings.push(line) });
  for (const count of [1, 2]) file.write({ count });
  expect([open(path).read(), warnings.length]).toEqual([{ count: 2 }, 1]);
  expect(watch.problems()).toMatchObject([{ kind: "storage", detail: expect.stringContaining("a.json") }]);
  rmSync(folder);
  await expect.poll(() => watch.problems(), { timeout: 30_000 }).toEqual([]);
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual({ version: 1, count: 2 });
});

test("a failed save is tried once more as the process exits", async () => {
  const folder = join(folderWith({ state: "in the way" }), "state");
  await run(`import { rmSync } from "node:fs";
    import { StoredFile } from ${built("stored-file")};
    new StoredFile("${folder}/a.json", 1, undefined, console).write({ count: 3 });
    rmSync("${folder}");
    process.exit();`);
  expect(open(join(folder, "a.json")).read()).toEqual({ count: 3 });
});

test("a file counts as lost until another is saved, but one that never was does not", () => {
  const folder = folderWith({ "a.json": "" });
  const isLost = (name) => {
    const file = open(join(folder, name));
    file.read();
    return file.isLost;
  };
  expect(["a.json", "a.json", "b.json", "new/b.json"].map(isLost)).toEqual([true, true, false, false]);
  open(join(folder, "a.json")).write({ count: 1 });
  expect(isLost("a.json")).toBe(false);
});

test("what is on a disk that was mounted late is not overwritten", () => {
  const folder = folderWith();
  symlinkSync(join(folder, "disk"), join(folder, "state"));
  const file = open(join(folder, "state/a.json"));
  expect([file.read(), file.isLost]).toEqual([undefined, true]);
  mkdirSync(join(folder, "disk"));
  writeFileSync(file.path, "older");
  file.write({ count: 1 });
  const [, aside] = readdirSync(join(folder, "disk")).sort();
  expect([file.read(), readFileSync(join(folder, "disk", aside), "utf8")]).toEqual([{ count: 1 }, "older"]);
});

test("drafts of dead processes are cleared away, and no others", async () => {
  const [old, recent] = [1, 2].map(() => `.a.json.${crypto.randomUUID()}.tmp`);
  const folder = folderWith({ [old]: "", [recent]: "", ".notes.tmp": "" });
  const [path, live] = [join(folder, "a.json"), draftFor(join(folder, "a.json"))];
  writeFileSync(live, "");
  for (const name of [old, ".notes.tmp", basename(live)]) utimesSync(join(folder, name), 0, 0);
  await run(`import { writeFileSync } from "node:fs";
    import { draftFor } from ${built("drafts")};
    writeFileSync(draftFor("${path}"), "");
    process.kill(process.pid, "SIGKILL");`);
  expect(readdirSync(folder)).toHaveLength(5);
  writeAtomically(path, "new");
  expect(readdirSync(folder).sort()).toEqual([recent, basename(live), ".notes.tmp", "a.json"].sort());
});
