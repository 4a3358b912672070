import { existsSync, lstatSync, readFileSync, renameSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { z } from "zod";
import { checkShape } from "../protocol/messages.js";
import type { Profile } from "../settings/profile.js";
import { writeAtomically } from "./atomic-file.js";
import { causeOfWrite, namesIn } from "./drafts.js";
import { causeOf, errorCode } from "./errors.js";
import type { Log } from "./log.js";
import { decodeText } from "./text-file.js";

const RETRY_MS = 2000;

/** The saves of this process that have failed, by path. A newer save of the same file takes an older one's place. */
const unsaved = new Map<string, { text: string; fault: string; retry(): void }>();
let retries: NodeJS.Timeout | undefined;

/** Tries each failed save again. That also happens every few seconds, and when the process exits. */
export function retrySaves(): void {
  for (const { retry } of [...unsaved.values()]) retry();
}

/** Why a file in this folder is not saved yet, if there is one. */
export function unsavedIn(folder: string): string | undefined {
  return [...unsaved].find(([path]) => dirname(path) === resolve(folder))?.[1].fault;
}

function keepRetrying(): void {
  if (retries) return;
  retries = setInterval(retrySaves, RETRY_MS).unref();
  process.on("exit", retrySaves);
}

/** The folder for state that must survive a restart. By default it is outside the profile, which may be read-only. */
export function storageDirectory({ directory, settings }: Profile): string {
  const named = settings["storage.directory"];
  return named
    ? resolve(directory, named)
    : join(process.env.XDG_STATE_HOME || join(homedir(), ".local/state"), "earshot");
}

/** The path, or else the nearest one above it that is there, if only as a link that leads nowhere. */
export function nearestEntry(path: string): string {
  try {
    lstatSync(path);
    return path;
  } catch {
    return dirname(path) === path ? path : nearestEntry(dirname(path));
  }
}

/**
 * A JSON file with a format version. Failures are logged, not thrown, and a failed save is tried until it works. An
 * unreadable file is never overwritten.
 */
export class StoredFile<Content extends object> {
  /** True if `read` gave nothing although something had been stored. */
  isLost = false;
  /** True while an unreadable file is in the way, because it could not be renamed. */
  private isBlocked = false;

  constructor(
    readonly path: string,
    private readonly version: number,
    private readonly shape: z.ZodType<Content>,
    private readonly log: Log,
  ) {}

  read(): Content | undefined {
    try {
      const json = JSON.parse(unsaved.get(resolve(this.path))?.text ?? decodeText(readFileSync(this.path)));
      const { version } = checkShape(z.object({ version: z.number() }), json);
      if (version !== this.version) throw new Error(`it has format version ${version}, not ${this.version}`);
      return checkShape(this.shape, json);
    } catch (error) {
      // A link that leads nowhere may stand for a disk that is not mounted.
      const isMissing = ["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "") && existsSync(nearestEntry(this.path));
      this.isLost = !isMissing || this.wasSetAside();
      if (!isMissing) this.reportUnreadable(error instanceof SyntaxError ? "it is not JSON" : causeOf(error));
      return undefined;
    }
  }

  write(content: Content): void {
    this.save(`${JSON.stringify({ version: this.version, ...content }, null, 2)}\n`);
  }

  private save(text: string): void {
    const key = resolve(this.path);
    try {
      if (this.isBlocked && nearestEntry(this.path) === this.path)
        this.log.warn(`${this.path} could not be read at the start. It is kept as ${this.setAside()}.`);
      writeAtomically(this.path, text);
      this.isBlocked = false;
      if (unsaved.delete(key)) this.log.info(`Saved ${this.path} after all.`);
    } catch (error) {
      const fault = `Cannot write ${this.path}: ${causeOfWrite(error)}.`;
      if (!unsaved.has(key)) this.log.warn(`${fault} Trying again until it works.`);
      unsaved.set(key, { text, fault, retry: () => this.save(text) });
      keepRetrying();
    }
  }

  /** Tells of a run that set the file aside, and ended before it could save a new one. */
  private wasSetAside(): boolean {
    return namesIn(dirname(this.path)).some((name) => name.startsWith(`${basename(this.path)}.unread-`));
  }

  private reportUnreadable(cause: string): void {
    try {
      this.log.warn(`Cannot read ${this.path}: ${cause}. It is kept as ${this.setAside()}.`);
    } catch {
      this.isBlocked = true;
      this.log.warn(`Cannot read ${this.path}: ${cause}. It is left as it is.`);
    }
  }

  private setAside(): string {
    const aside = `${this.path}.unread-${Date.now()}`;
    renameSync(this.path, aside);
    this.isBlocked = false;
    return aside;
  }
}
