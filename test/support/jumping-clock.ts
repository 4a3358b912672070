import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "#shared/base/atomic-file";
import { folderWith } from "./processes.js";

/** A time of day that is wrong by some minutes, for the processes that get `env`. The machine's clock is not touched. */
export function jumpingClock(minutes = 0): { env: NodeJS.ProcessEnv; set(minutes: number): void } {
  const folder = folderWith();
  const [offset, preload] = [join(folder, "offset"), join(folder, "clock.cjs")];
  const set = (wrongBy: number): void => writeAtomically(offset, String(wrongBy * 60_000));
  set(minutes);
  writeFileSync(
    preload,
    `const [{ readFileSync }, { now }] = [require("node:fs"), Date];
    Date.now = () => now() + Number(readFileSync(${JSON.stringify(offset)}, "utf8"));`,
  );
  return { env: { NODE_OPTIONS: `--require ${preload}` }, set };
}
