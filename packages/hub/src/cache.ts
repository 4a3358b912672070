import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeAtomically } from "#shared/atomic-file";

const FORMAT_VERSION = 1;

/** Another build may compute something else from the same source. */
const BUILD = statSync(fileURLToPath(import.meta.url)).ctimeMs;

export function cacheDirectory(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "earshot");
}

/**
 * The value stored under `name` if it was made from the same source, else a new one.
 * The cache only saves time: a missing, damaged or unwritable file is no error.
 */
export function cached<T>(name: string, source: string, compute: () => T): T {
  const file = join(cacheDirectory(), `${name}.jsonl`);
  const headerFor = (body: string): string =>
    JSON.stringify({
      version: FORMAT_VERSION,
      build: BUILD,
      source,
      sum: createHash("sha256").update(body).digest("hex"),
    });
  try {
    const [header, body] = readFileSync(file, "utf8").split("\n");
    if (header === headerFor(body)) return JSON.parse(body);
  } catch {
    // Computed below.
  }
  const value = compute();
  try {
    const body = JSON.stringify(value);
    writeAtomically(file, `${headerFor(body)}\n${body}\n`);
  } catch {
    // It will be computed again next time.
  }
  return value;
}
