import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeAtomically } from "./atomic-file.js";

const FORMAT_VERSION = 1;

export function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 32);
}

/** A string that changes whenever the file does, for use in a cache key. */
export function fileStamp(file: string): string {
  const { size, ctimeMs } = statSync(file);
  return `${file} ${size} ${ctimeMs}`;
}

export function cacheDirectory(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "earshot");
}

/** The path of a cache entry. `owner` is the key that distinguishes entries of the same kind. */
export function cachePath(kind: string, owner: string[]): string {
  return join(cacheDirectory(), `${kind}-${digest(owner.join("\n"))}`);
}

function headerFor(source: string, body: string): string {
  return JSON.stringify({ version: FORMAT_VERSION, source: digest(source), sum: digest(body) });
}

/** Returns the cached value if it was computed from the same `source`. A missing or damaged file is a cache miss. */
export function readCache<T>(kind: string, owner: string[], source: string): T | undefined {
  try {
    const [header, body] = readFileSync(cachePath(kind, owner), "utf8").split("\n");
    return header === headerFor(source, body) ? JSON.parse(body) : undefined;
  } catch {
    return undefined;
  }
}

/** Stores a value with the `source` that it was computed from, and returns the value. */
export function writeCache<T>(kind: string, owner: string[], source: string, value: T): T {
  try {
    const body = JSON.stringify(value);
    writeAtomically(cachePath(kind, owner), `${headerFor(source, body)}\n${body}\n`);
  } catch {
    // A failed write only means that the value is computed again next time.
  }
  return value;
}

/** Returns the value from the disk cache, or computes and stores it. A change of `source` invalidates the entry. */
export function cached<T>(kind: string, owner: string[], source: string, compute: () => T): T {
  // A different build of Earshot may compute a different value, so it invalidates the entry too.
  const sourceAndBuild = `${source}\n${fileStamp(fileURLToPath(import.meta.url))}`;
  return readCache(kind, owner, sourceAndBuild) ?? writeCache(kind, owner, sourceAndBuild, compute());
}
