import { readFileSync } from "node:fs";
import type { Program } from "../../test/support/processes.js";

const TICKS_A_SECOND = 100;

/** A file in /proc of the program, and of each process that it started: a hub's decoders may be such. */
function procFiles({ child: { pid } }: Program, name: string): string[] {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
  return [pid, ...children].map((each) => readFileSync(`/proc/${each}/${name}`, "utf8"));
}

export function cpuSeconds(program: Program): number {
  const ticks = procFiles(program, "stat").flatMap((stat) => stat.split(") ")[1].split(" ").slice(11, 13));
  return ticks.reduce((sum, each) => sum + Number(each), 0) / TICKS_A_SECOND;
}

/** The memory that it takes now, where pages that its processes share count once. */
export function footprint(program: Program): number {
  const kibibytes = procFiles(program, "smaps_rollup").map((sums) => Number(/Pss:\s*(\d+)/.exec(sums)?.[1]));
  return Math.round((1024 * kibibytes.reduce((sum, each) => sum + each)) / 1e6);
}

/** Resident memory: now, or the sum of the peaks. */
export function megabytes(program: Program, when: "VmRSS" | "VmHWM" = "VmRSS"): number {
  const kibibytes = procFiles(program, "status").map((status) =>
    Number(new RegExp(`${when}:\\s*(\\d+)`).exec(status)?.[1] ?? 0),
  );
  return Math.round((1024 * kibibytes.reduce((sum, each) => sum + each)) / 1e6);
}
