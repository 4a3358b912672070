import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { digest } from "#shared/base/cache";
import { storageDirectory } from "#shared/base/stored-file";
import type { Profile } from "#shared/settings/profile";

/**
 * An empty file that exists while a command is in progress. If it exists at start-up, the last run crashed during a
 * command.
 */
export class CrashMarker {
  isSet: boolean;
  private readonly path: string;

  constructor(profile: Profile) {
    this.path = join(storageDirectory(profile), `.in-command-${digest(profile.settings["satellite.site"])}`);
    this.isSet = existsSync(this.path);
  }

  update(isInCommand: boolean): void {
    if (isInCommand === this.isSet) return;
    this.isSet = isInCommand;
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      if (isInCommand) writeFileSync(this.path, "");
      else rmSync(this.path, { force: true });
    } catch {
      // Not worth reporting: the marker only triggers a warning and an error sound after a crash.
    }
  }
}
