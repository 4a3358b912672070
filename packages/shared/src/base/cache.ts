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

/** Changes whenever the file does. */
export function fileStamp(file: string): string {
  const { size, ctimeMs } = statSync(file);
  return `${file} ${size} ${ctimeMs}`;
}

export function cacheDirectory(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "earshot");
}

/** `owner` tells the entries of one kind apart. */
export function cachePath(kind: string, owner: string[]): string {
  return join(cacheDirectory(), `${kind}-${digest(owner.join("\n"))}`);
}

function headerFor(source: string, body: string): string {
  return JSON.stringify({ version: FORMAT_VERSION, source: digest(source), sum: digest(body) });
}

/** The value that was stored with the same source. The cache only saves time: a missing or damaged file is no error. */
export function readCache<T>(kind: string, owner: string[], source: string): T | undefined {
  try {
    const [header, body] = readFileSync(cachePath(kind, owner), "utf8").split("\n");
    return header === headerFor(source, body) ? JSON.parse(body) : undefined;
  } catch {
    return undefined;
  }
}

export function writeCache<T>(kind: string, owner: string[], source: string, value: T): T {
  try {
    const body = JSON.stringify(value);
    writeAtomically(cachePath(kind, owner), `${headerFor(source, body)}\n${body}\n`);
  } catch {
    // It will be computed again next time.
  }
  return value;
}

export function cached<T>(kind: string, owner: string[], source: string, compute: () => T): T {
  // Another build may compute something else from the same source.
  const sourceAndBuild = `${source}\n${fileStamp(fileURLToPath(import.meta.url))}`;
  return readCache(kind, owner, sourceAndBuild) ?? writeCache(kind, owner, sourceAndBuild, compute());
}
