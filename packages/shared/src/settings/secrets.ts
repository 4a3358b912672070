import { readFileSync } from "node:fs";
import { causeOf, type Fault, type Place } from "../base/errors.js";
import { decodeText } from "../base/text-file.js";

/** The setting that a key such as mqtt.password-file gives its value to. */
export function secretGivenBy(key: string): string | undefined {
  return /^(.*\.(?:password|token))-file$/.exec(key)?.[1];
}

export function readSecret(file: string, place: Place, faults: Fault[]): string | undefined {
  try {
    const secret = decodeText(readFileSync(file)).trim();
    if (/^.+$/.test(secret)) return secret;
    const cause = `${file} ${secret ? "has more than one line" : "is empty"}`;
    faults.push({ ...place, cause, fix: "Write the secret alone in it" });
  } catch (error) {
    const fix = "Name a file that this user may read";
    faults.push({ ...place, cause: `${file} cannot be read: ${causeOf(error)}`, fix });
  }
  return undefined;
}
