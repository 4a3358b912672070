import { readFileSync } from "node:fs";
import type { Program } from "../../test/support/processes.js";

const TICKS_A_SECOND = 100;

export function cpuSeconds({ child }: Program): number {
  const [user, system] = readFileSync(`/proc/${child.pid}/stat`, "utf8")
    .split(") ")[1]
    .split(" ")
    .slice(11, 13)
    .map(Number);
  return (user + system) / TICKS_A_SECOND;
}

/** Resident memory: now, or at its peak. */
export function megabytes({ child }: Program, when: "VmRSS" | "VmHWM" = "VmRSS"): number {
  const kibibytes = new RegExp(`${when}:\\s*(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1];
  return Math.round((1024 * Number(kibibytes)) / 1e6);
}
