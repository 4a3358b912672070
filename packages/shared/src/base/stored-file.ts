import { readFileSync, renameSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { z } from "zod";
import { checkShape } from "../protocol/messages.js";
import type { Profile } from "../settings/profile.js";
import { writeAtomically } from "./atomic-file.js";
import { causeOf, errorCode } from "./errors.js";
import type { Log } from "./log.js";
import { decodeText } from "./text-file.js";

/** The folder for state that must survive a restart. By default it is outside the profile, which may be read-only. */
export function storageDirectory({ directory, settings }: Profile): string {
  const named = settings["storage.directory"];
  return named
    ? resolve(directory, named)
    : join(process.env.XDG_STATE_HOME || join(homedir(), ".local/state"), "earshot");
}

/** A JSON file with a format version. Failures are logged, not thrown. An unreadable file is never overwritten. */
export class StoredFile<Content extends object> {
  /** True if the file could be neither read nor renamed. Writes are then skipped, to preserve its content. */
  private isBlocked = false;

  constructor(
    readonly path: string,
    private readonly version: number,
    private readonly shape: z.ZodType<Content>,
    private readonly log: Log,
  ) {}

  read(): Content | undefined {
    try {
      const json = JSON.parse(decodeText(readFileSync(this.path)));
      const { version } = checkShape(z.object({ version: z.number() }), json);
      if (version !== this.version) throw new Error(`it has format version ${version}, not ${this.version}`);
      return checkShape(this.shape, json);
    } catch (error) {
      if (!["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) this.setAside(causeOf(error));
      return undefined;
    }
  }

  write(content: Content): void {
    try {
      if (!this.isBlocked)
        writeAtomically(this.path, `${JSON.stringify({ version: this.version, ...content }, null, 2)}\n`);
    } catch (error) {
      this.log.warn(`Cannot write ${this.path}: ${causeOf(error)}. The change will be lost at a restart.`);
    }
  }

  private setAside(cause: string): void {
    const aside = `${this.path}.unread-${Date.now()}`;
    try {
      renameSync(this.path, aside);
      this.log.warn(`Cannot read ${this.path}: ${cause}. It is kept as ${aside}.`);
    } catch {
      this.isBlocked = true;
      this.log.warn(`Cannot read ${this.path}: ${cause}. It is left as it is, and changes will be lost at a restart.`);
    }
  }
}
