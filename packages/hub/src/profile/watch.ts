import { readdirSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileStamp } from "#shared/base/cache";
import { causeOf } from "#shared/base/errors";
import type { Profile } from "#shared/settings/profile";
import { userFiles } from "./user-files.js";

const [LOOK_MS, SETTLE_MS] = [400, 100];
const PATH_SETTING = /^(training|intent-recognition)\.(?!base-).*-(file|directory|whitelist)$/;

/** A string that changes whenever one of the user's profile files does. */
export function stampOf(profile: Profile): string {
  try {
    return userFiles(profile).map(fileStamp).join("\n");
  } catch {
    // Something vanished during the scan, or cannot be read. Edits to all else must still be noticed.
    const paths = Object.entries(profile.settings).flatMap(([key, path]) =>
      PATH_SETTING.test(key) && typeof path === "string" ? path : [],
    );
    const visited = new Set<string>();
    return ["profile.yml", ...paths]
      .flatMap((path) => stampsWithin(resolve(profile.directory, path), visited))
      .join("\n");
  }
}

/** What cannot be read is stamped with the cause, so that its repair is a change too. */
function stampsWithin(path: string, visited: Set<string>): string[] {
  try {
    if (!statSync(path).isDirectory()) return [fileStamp(path)];
    const folder = realpathSync(path);
    if (visited.has(folder)) return [];
    visited.add(folder);
    return readdirSync(path)
      .sort()
      .flatMap((name) => stampsWithin(join(path, name), visited));
  } catch (error) {
    return [`${path} ${causeOf(error)}`];
  }
}

/**
 * Calls `onChange` when the user's files have changed and then stopped changing, and once at first, for an edit made
 * during the start. It polls, because file events get lost with editors that rename, on network shares and in containers.
 */
export function watchProfile(profile: () => Profile, onChange: (stamp: string) => void): { close(): void } {
  let [seen, told] = [stampOf(profile()), false];
  const look = (): void => {
    const stamp = stampOf(profile());
    if (stamp === seen && !told) onChange(stamp);
    [seen, told] = [stamp, stamp === seen];
    timer = setTimeout(look, told ? LOOK_MS : SETTLE_MS);
  };
  let timer = setTimeout(look, LOOK_MS);
  return { close: () => clearTimeout(timer) };
}
