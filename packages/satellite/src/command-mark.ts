import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { digest } from "#shared/base/cache";
import { storageDirectory } from "#shared/base/stored-file";
import type { Profile } from "#shared/settings/profile";

/** An empty file that is there during a command, and so tells the next run that this one died in it. */
export class CommandMark {
  isSet: boolean;
  private readonly path: string;

  constructor(profile: Profile) {
    this.path = join(storageDirectory(profile), `.in-command-${digest(profile.settings["satellite.site"])}`);
    this.isSet = existsSync(this.path);
  }

  show(isInCommand: boolean): void {
    if (isInCommand === this.isSet) return;
    this.isSet = isInCommand;
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      if (isInCommand) writeFileSync(this.path, "");
      else rmSync(this.path, { force: true });
    } catch {
      // Only an error sound depends on it.
    }
  }
}
