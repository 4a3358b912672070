import { fileStamp } from "#shared/base/cache";
import type { Profile } from "#shared/settings/profile";
import { userFiles } from "./user-files.js";

const [LOOK_MS, SETTLE_MS] = [400, 100];

/** A string that changes whenever one of the user's profile files does. */
export function stampOf(profile: Profile): string {
  try {
    return userFiles(profile).map(fileStamp).join("\n");
  } catch {
    // A file vanished during the scan, or cannot be read. Training reports any fault that lasts.
    return "";
  }
}

/**
 * Calls `onChange` when the user's files have changed and then stopped changing. It polls, because file events get lost
 * with editors that rename, on network shares and in containers.
 */
export function watchProfile(profile: () => Profile, onChange: (stamp: string) => void): { close(): void } {
  let [seen, told] = [stampOf(profile()), true];
  const look = (): void => {
    const stamp = stampOf(profile());
    if (stamp === seen && !told) onChange(stamp);
    [seen, told] = [stamp, stamp === seen];
    timer = setTimeout(look, told ? LOOK_MS : SETTLE_MS);
  };
  let timer = setTimeout(look, LOOK_MS);
  return { close: () => clearTimeout(timer) };
}
