import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Problem } from "../protocol/problem.js";
import { causeOfWrite, clearDrafts, draftFor } from "./drafts.js";
import { nearestEntry, retrySaves, unsavedIn } from "./stored-file.js";

/** A whole block, because a full disk may still take an empty or tiny file. */
const TRIAL = Buffer.alloc(4096, "trial");
const TRIAL_MS = 30_000;

/** Writes a file and removes it, since permissions say nothing of a full disk. A missing folder is not made. */
export function tryStorage(folder: string): Problem[] {
  const draft = draftFor(join(nearestEntry(folder), "trial"));
  try {
    try {
      writeFileSync(draft, TRIAL);
    } finally {
      rmSync(draft, { force: true });
    }
    return [];
  } catch (error) {
    return [storageProblem(`Cannot write in ${folder}: ${causeOfWrite(error)}.`)];
  }
}

function storageProblem(detail: string): Problem {
  const fix = "Free some space, or set storage.directory to a folder that this user may write.";
  return { kind: "storage", detail, fix };
}

/** Looks after the storage folder of a program that keeps running. */
export class StorageWatch {
  private found: Problem[] = [];
  private triedAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly folder: string) {}

  /** Trials are rare while all is well, to spare an SD card. */
  problems(mostAgeMs = TRIAL_MS): Problem[] {
    if (this.found.length > 0 || performance.now() - this.triedAt >= mostAgeMs) {
      clearDrafts(this.folder);
      [this.found, this.triedAt] = [tryStorage(this.folder), performance.now()];
    }
    const fault = unsavedIn(this.folder);
    return fault ? [storageProblem(fault)] : this.found;
  }

  close(): void {
    retrySaves();
  }
}
