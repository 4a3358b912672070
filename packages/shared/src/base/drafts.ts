import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync, readlinkSync, rmSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { causeOf, errorCode } from "./errors.js";

/** Earlier releases did not name the writer. */
const DRAFT = /^\..+?(?:\.([\da-f]{8})-(\d+))?\.[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\.tmp$/;
/** A draft is written in one go, so one that is untouched for this long has no writer. */
const ABANDONED_MS = 3_600_000;

/** Where this process's id has its meaning. It has none in another container, or after a reboot. */
const PID_SCOPE = createHash("sha256").update(pidScope()).digest("hex").slice(0, 8);

function pidScope(): string {
  try {
    return readFileSync("/proc/sys/kernel/random/boot_id", "utf8") + readlinkSync("/proc/self/ns/pid");
  } catch {
    return hostname();
  }
}

/** A new name beside a file, under which its next content is written. It says which process writes it. */
export function draftFor(file: string): string {
  return join(dirname(file), `.${basename(file).slice(0, 50)}.${PID_SCOPE}-${process.pid}.${randomUUID()}.tmp`);
}

/** Why a write failed, without the name of its draft, which is another each time. */
export function causeOfWrite(error: unknown): string {
  return causeOf(error).replace(/, \w+ '.*/, "");
}

/** Removes the drafts that killed processes have left in a folder. */
export function clearDrafts(folder: string): void {
  for (const name of namesIn(folder)) {
    const [isDraft, scope, pid] = DRAFT.exec(name) ?? [];
    if (!isDraft) continue;
    const path = join(folder, name);
    try {
      if (scope === PID_SCOPE ? !isRunning(Number(pid)) : Date.now() - statSync(path).mtimeMs > ABANDONED_MS)
        rmSync(path);
    } catch {
      // Another process was quicker, or the folder is read-only, which the next write reports.
    }
  }
}

/** Empty for a folder that cannot be listed. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== "ESRCH";
  }
}
