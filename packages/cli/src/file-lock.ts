import { existsSync, mkdirSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { lockSync } from "proper-lockfile";
import { causeOf, errorCode, FileError } from "#shared/base/errors";

/** A lock of this age was left by a process that was killed. */
const STALE_MS = 5000;
const PAUSE_MS = 50;
const MOST_TRIES = 400;

/** Runs `work` while no other process does so for the same file. */
export async function whileLocked(path: string, work: () => void): Promise<void> {
  const file = existsSync(path) ? realpathSync(path) : path;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const release = tryToLock(file);
    if (release) {
      try {
        return work();
      } finally {
        release();
      }
    }
    await sleep(PAUSE_MS);
  }
  throw new FileError(`${path} is in use. If no other command is changing it, remove the folder ${file}.lock.`);
}

function tryToLock(file: string): (() => void) | undefined {
  const options = { realpath: false, stale: STALE_MS };
  try {
    mkdirSync(dirname(file), { recursive: true });
    // Two processes that both find a stale lock would both take it over, so they take turns to look.
    const endTurn = lockSync(`${file}.turn`, options);
    try {
      return lockSync(file, options);
    } finally {
      endTurn();
    }
  } catch (error) {
    if (errorCode(error) === "ELOCKED") return undefined;
    throw new FileError(`Cannot write ${file}: ${causeOf(error)}. It is as it was.`);
  }
}
