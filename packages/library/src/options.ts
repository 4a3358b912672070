import { type Fault, ProfileError } from "#shared/base/errors";
import { type Log, stderrLog } from "#shared/base/log";
import { findProfileDirectory, type Profile, readProfile } from "#shared/settings/profile";
import type { SettingKey } from "#shared/settings/schema";

export interface Options {
  /** A profile folder, or a code such as "fr" for a built-in profile. By default, the one that `earshot` uses. */
  profile?: string;
  /** Settings that override the profile's. */
  settings?: Partial<Record<SettingKey, unknown>>;
  /** Where to log. By default, warnings go to stderr. */
  log?: Log;
}

export function resolveOptions({ profile: named, settings = {}, log = stderrLog(false) }: Options): {
  profile: Profile;
  log: Log;
} {
  const faults: Fault[] = [];
  const given = Object.entries(settings).flatMap(([key, value]) =>
    value === undefined ? [] : [{ key, value, file: "settings" }],
  );
  const profile = readProfile(findProfileDirectory(named, process.env), given, process.env, faults);
  if (faults.length > 0) throw new ProfileError(faults);
  return { profile, log };
}
