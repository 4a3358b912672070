// The sample sentences have timer intents but no skill for them, so they must not turn the built-in timers off.
import { readOptionalText } from "../base/text-file.js";
import { sampleSentenceFiles } from "../language/language-files.js";
import { normalKey } from "./keys.js";
import type { Assignment } from "./profile-yml.js";

export function isAutoTimers({ key, value }: Assignment): boolean {
  return normalKey(key) === "timers.enabled" && String(value).toLowerCase() === "auto";
}

/** Whether a file of sentences still has the [SetTimer] of the samples. */
export function hasSampleTimers(file: string): boolean {
  const own = timerSection(file);
  return !!own && sampleSentenceFiles().some((sample) => timerSection(sample) === own);
}

function timerSection(file: string): string | undefined {
  return readOptionalText(file, [])
    ?.split(/^(?=\[\w+\]$)/m)
    .find((section) => section.startsWith("[SetTimer]"))
    ?.trim();
}
