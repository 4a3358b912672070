// How the key of a setting may be spelt, and what to tell someone whose key is none.
import type { Fault, Place } from "../base/errors.js";
import { didYouMean } from "../base/suggest.js";
import { defaultSettings, isSettingKey, type SettingKey, settingsShape } from "./schema.js";

export const SETTING_KEYS = Object.keys(settingsShape) as SettingKey[];

const LISTS = SETTING_KEYS.filter((key) => settingsShape[key].safeParse(["a"]).success);
const MAPS = SETTING_KEYS.filter((key) => typeof defaultSettings[key] === "object" && !LISTS.includes(key));

export function isList(key: SettingKey): boolean {
  return LISTS.includes(key);
}

export function isMap(key: SettingKey): boolean {
  return MAPS.includes(key);
}

/** Letter case makes no difference, and an underscore is a hyphen. */
export function normalKey(written: string): string {
  return written.toLowerCase().replaceAll("_", "-");
}

/** The setting that a key means. The key of a map may go on with the name of an entry, which keeps its spelling. */
export function settingNamed(written: string): { key: SettingKey; entry?: string } | undefined {
  const key = normalKey(written);
  if (isSettingKey(key)) return { key };
  const map = MAPS.find((each) => key.startsWith(`${each}.`));
  return map && { key: map, entry: written.slice(map.length + 1) };
}

export function keysInSection(written: string): SettingKey[] {
  return SETTING_KEYS.filter((key) => key.startsWith(`${normalKey(written)}.`));
}

export function unknownKey(written: string, value: unknown, place: Place): Fault {
  const inSection = keysInSection(written);
  if (inSection.length > 0) {
    const cause = `"${written}" is a section, not a setting`;
    if (typeof value === "string" && inSection.some((key) => new RegExp(`^${key.split(".").at(-1)} *[:=]`).test(value)))
      return { ...place, cause, fix: 'Write "key: value" below it, with a space after the colon' };
    const likeliest = inSection.find((key) => settingsShape[key].safeParse(value).success) ?? inSection[0];
    // Anything but a few plain words could hold a secret.
    const shown = typeof value !== "object" && /^[\p{L} ,-]{1,30}$/u.test(String(value)) ? value : "…";
    return { ...place, cause, fix: `Name the setting, as in "${likeliest}: ${shown}". docs/settings.md lists them` };
  }
  const key = normalKey(written);
  const misplaced = SETTING_KEYS.filter((each) => each.endsWith(`.${key}`) || key.endsWith(`.${each}`));
  const guess =
    didYouMean(key, SETTING_KEYS) ||
    (misplaced.length > 0 ? `Did you mean "${misplaced.join('" or "')}"? Check the indentation. ` : "");
  const fix = `${guess}The settings are listed in docs/settings.md`;
  return { ...place, cause: `there is no setting "${written}"`, fix };
}
