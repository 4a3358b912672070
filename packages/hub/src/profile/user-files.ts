import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { type Profile, profilePath } from "#shared/settings/profile";
import { settingsFile } from "#shared/settings/settings-file";
import { sentenceFiles } from "../sentences/load.js";

const KEYS = [
  "training.custom-sentences-directory",
  "training.slots-directory",
  "training.slot-programs-directory",
  "training.converters-directory",
  "training.intent-whitelist",
  "training.custom-words-file",
  "training.sounds-like-file",
  "intent-recognition.stop-words-file",
] as const;

/** All that a user writes in a profile. */
export function userFiles(profile: Profile): string[] {
  const within = (path: string): string[] => {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isDirectory()
      ? readdirSync(path)
          .sort()
          .flatMap((name) => within(join(path, name)))
      : stats
        ? [path]
        : [];
  };
  return [
    settingsFile(profile.directory),
    join(profile.directory, "profile.json"),
    ...sentenceFiles(profile),
    ...KEYS.map((key) => profilePath(profile, key)),
  ].flatMap(within);
}
