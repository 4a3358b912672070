import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Fault } from "../base/errors.js";

/** What editors and habit make of the name profile.yml. */
export const MISNAMED = /^profiles?(\.ya?ml)+(\.txt)?$/i;

function lookAlikes(directory: string): string[] {
  try {
    return readdirSync(directory)
      .filter((name) => MISNAMED.test(name) && name !== "profile.yml")
      .sort()
      .map((name) => join(directory, name));
  } catch {
    // Reading profile.yml reports what is wrong with the folder.
    return [];
  }
}

/** The profile's profile.yml, or without that a file such as profile.yaml. Each such file gets a notice. */
export function settingsFile(directory: string, notices: Fault[] = []): string {
  const [proper, others] = [join(directory, "profile.yml"), lookAlikes(directory)];
  const chosen = existsSync(proper) ? proper : (others[0] ?? proper);
  for (const file of others) {
    const [cause, fix] =
      file === chosen
        ? ["the settings belong in profile.yml", "Rename this file"]
        : [`this file is not read, because ${chosen} is`, "Move its settings there"];
    notices.push({ file, cause, fix });
  }
  return chosen;
}
