import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { open } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { Dispatcher } from "undici";
import { causeOf, errorCode, NetworkError } from "../base/errors.js";
import { sha256OfFile } from "./checksum.js";

export interface Download {
  path: string;
  url: string;
  /** A fallback for when `url` answers 403 or 404. */
  otherUrl?: string;
  /** The size and the checksum are set for a pinned file. */
  bytes?: number;
  sha256?: string;
  /** Set only if the licence is not permissive. */
  licence?: string;
}

export interface DownloadOptions {
  /** The timeout for the response's headers, and between chunks of its body. */
  limitSeconds: number;
  onProgress?(bytes: number, total: number | undefined): void;
}

/** How many times a broken transfer is resumed, provided that each attempt makes progress. */
const MOST_RESUMPTIONS = 20;
const WORTH_KEEPING_BYTES = 1_000_000;

export function isDownloaded({ path, sha256 }: Download): boolean {
  return existsSync(path) && (sha256 === undefined || sha256OfFile(path) === sha256);
}

/**
 * Downloads a file, resuming if possible. Data goes to a `.part` file, renamed once complete and its checksum is right.
 */
export async function download(wanted: Download, options: DownloadOptions): Promise<void> {
  const part = `${wanted.path}.part`;
  const { EnvHttpProxyAgent } = await import("undici");
  const limit = options.limitSeconds * 1000;
  const agent = withoutWarnings(() => new EnvHttpProxyAgent({ headersTimeout: limit, bodyTimeout: limit }));
  let unlock: (() => void) | undefined;
  let newFolder: string | undefined;
  try {
    newFolder = mkdirSync(dirname(part), { recursive: true });
    unlock = await lock(`${wanted.path}.lock`);
    if (isDownloaded(wanted)) return;
    const file = { ...wanted, sha256: wanted.sha256 ?? (await reportedSum(wanted.url, agent)) };
    for (let tries = 0; ; tries++) {
      const before = sizeOf(part);
      const failure = await transfer(file, part, agent, options).then(
        () => undefined,
        (error) => error,
      );
      if (failure && (sizeOf(part) <= before || tries >= MOST_RESUMPTIONS)) throw failure;
      if (failure) continue;
      if (isDownloaded({ ...file, path: part })) break;
      rmSync(part);
      // After a resumed transfer the older data may be at fault, so only a fresh download's mismatch is final.
      if (before === 0 || tries >= MOST_RESUMPTIONS) throw new Error("its SHA-256 sum is not the expected one");
    }
    renameSync(part, file.path);
  } catch (error) {
    if (sizeOf(part) < WORTH_KEEPING_BYTES && existsSync(part)) rmSync(part);
    const kept = sizeOf(part) > 0 ? "The next try goes on from where it stopped" : "Nothing was written";
    throw new NetworkError(`Cannot download ${wanted.url}: ${causeOf((error as Error).cause ?? error)}. ${kept}.`);
  } finally {
    unlock?.();
    if (newFolder && readdirSync(dirname(part)).length === 0) rmdirSync(dirname(part));
    await agent.destroy();
  }
}

/** The SHA-256 that a model hub gives for a large file. It shows a damaged transfer, but not a changed model. */
async function reportedSum(url: string, dispatcher: Dispatcher): Promise<string | undefined> {
  const { fetch } = await import("undici");
  // The server that the hub redirects to has tags of another kind.
  const { headers } = await fetch(url, { dispatcher, method: "HEAD", redirect: "manual" });
  return /^"([0-9a-f]{64})"$/.exec(headers.get("x-linked-etag") ?? headers.get("etag") ?? "")?.[1];
}

async function transfer(file: Download, part: string, dispatcher: Dispatcher, options: DownloadOptions): Promise<void> {
  const { fetch } = await import("undici");
  // Resume only with a checksum. Without one, a file that changed on the server would go unnoticed.
  let bytes = file.sha256 ? sizeOf(part) : 0;
  if (file.bytes !== undefined && bytes >= file.bytes) return;
  const headers = { "accept-encoding": "identity", ...(bytes > 0 && { range: `bytes=${bytes}-` }) };
  let response = await fetch(file.url, { dispatcher, headers });
  if ([403, 404].includes(response.status) && file.otherUrl)
    response = await fetch(file.otherUrl, { dispatcher, headers });
  if (!response.ok || !response.body) throw new Error(`the server answered with status ${response.status}`);
  if (response.status !== 206) bytes = 0;
  const total = file.bytes ?? (Number(response.headers.get("content-length")) || undefined);
  const output = await open(part, bytes > 0 ? "a" : "w");
  try {
    for await (const chunk of response.body) {
      await output.writeFile(chunk);
      bytes += chunk.length;
      options.onProgress?.(bytes, total);
      if (file.bytes !== undefined && bytes > file.bytes) break;
    }
    await output.sync();
  } finally {
    await output.close();
  }
}

/** Waits for a lock file, so that two processes never append to one `.part` file. A dead process's lock is removed. */
async function lock(file: string): Promise<() => void> {
  for (;;) {
    try {
      writeFileSync(file, String(process.pid), { flag: "wx" });
      return () => rmSync(file, { force: true });
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
    await delay(200);
    if (!isHeld(file)) rmSync(file, { force: true });
  }
}

function isHeld(lockFile: string): boolean {
  try {
    const owner = Number(readFileSync(lockFile, "utf8"));
    // After a reboot, another process may have the owner's PID, so the lock also needs recent file activity.
    // Activity in the future is from before the reboot too: a Pi starts with a clock that is behind.
    const lastSign = Math.max(
      ...[lockFile, lockFile.replace(/lock$/, "part")].map(
        (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0,
      ),
    );
    return owner > 0 && owner !== process.pid && Math.abs(Date.now() - lastSign) < 120_000 && process.kill(owner, 0);
  } catch (error) {
    // The owner is alive, but belongs to another user.
    return errorCode(error) === "EPERM";
  }
}

function sizeOf(file: string): number {
  return existsSync(file) ? statSync(file).size : 0;
}

/**
 * Suppresses process warnings. In the undici release that supports Node.js 20, the proxy agent warns that it is
 * experimental.
 */
function withoutWarnings<Result>(make: () => Result): Result {
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return make();
  } finally {
    process.emitWarning = emitWarning;
  }
}
