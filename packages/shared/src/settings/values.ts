// Checks what the user assigned against the schema.
import { resolve } from "node:path";
import type { Fault, Findings, Place } from "../base/errors.js";
import { isList, isMap, keysInSection, settingNamed, unknownKey } from "./keys.js";
import type { Assignment } from "./profile-yml.js";
import { defaultSettings, type SettingKey, settingsShape } from "./schema.js";
import { readSecret, secretGivenBy } from "./secrets.js";
import { Mapping } from "./yaml-pairs.js";

/** A valid value for a setting, or for one entry of a map. */
export interface Given {
  key: SettingKey;
  entry?: string;
  value: unknown;
  place: Place;
}

/** The comma in "hey, computer" is a pause. */
const COMMA_BETWEEN_PHRASES = /(?<!(?:^|,)\s*(?:hey|hi|hello|ok|okay|oh|yo|dis|hé|eh|salut|bonjour)\s*),/i;

export function nameOf({ key, entry }: Pick<Given, "key" | "entry">): string {
  return entry === undefined ? key : `${key}.${entry}`;
}

/** What an assignment gives: nothing if it is faulty or empty, and the secret too if it names a secret's file. */
export function valuesOf(assignment: Assignment, directory: string, { faults, notices }: Findings): Given[] {
  const { key: written, value: raw, source, ...place } = assignment;
  const setting = settingNamed(written);
  if (source !== undefined && (raw === null || raw === "") && setting?.entry === undefined) {
    notices.push(...emptyNotices(assignment, place));
    return [];
  }
  if (!setting) {
    faults.push(unknownKey(written, raw, place));
    return [];
  }
  const { key, entry } = setting;
  const value = entry === undefined ? structured(key, raw, place, notices) : { [entry]: fromJson(raw, source) };
  let parsed = settingsShape[key].safeParse(value);
  // A choice among names may be written in any letter case.
  if (typeof value === "string" && parsed.error?.issues[0].code === "invalid_value")
    parsed = settingsShape[key].safeParse(value.toLowerCase());
  if (!parsed.success) {
    faults.push({ ...place, ...complaint(setting, raw, parsed.error.issues[0].message) });
    return [];
  }
  if (isMap(key)) {
    const entries = Object.entries(parsed.data as object).map(([entry, value]) => ({ key, entry, value, place }));
    return entry === undefined ? [{ key, value: {}, place }, ...entries] : entries;
  }
  if (source !== undefined && typeof parsed.data === "string") notices.push(...misreadNotices(key, assignment, place));
  const given = { key, value: parsed.data, place };
  const secret = secretGivenBy(key) as SettingKey | undefined;
  if (!secret) return [given];
  return [given, { key: secret, value: readSecret(resolve(directory, String(parsed.data)), place, faults), place }];
}

/** A written "null", and a section whose lines are all comments, are meant as they are. */
function emptyNotices({ key, source }: Assignment, place: Place): Fault[] {
  const setting = settingNamed(key);
  if (source !== "" || keysInSection(key).length > 0 || (setting && isMap(setting.key))) return [];
  if (!setting) return [unknownKey(key, undefined, place)];
  const fix = 'Give it one, in quotes if it begins with "#", or remove the line';
  return [{ ...place, cause: `${setting.key} has no value, and so no effect`, fix }];
}

/** Text that is not what its writer sees. It may be a secret, so it is not quoted. */
function misreadNotices(key: SettingKey, { value, source }: Assignment, place: Place): Fault[] {
  if (typeof value === "number" && String(value) !== source)
    return [{ ...place, cause: `${key} is read as a number, which changes its digits`, fix: "Put it in quotes" }];
  if (!/\$\{\w+\}/.test(String(value)) || key.endsWith("command")) return [];
  const fix = "Write !env before the value, and set the variable";
  return [{ ...place, cause: `${key} names a variable that is not filled in`, fix }];
}

/** Flags and variables are text, so they give lists and maps as JSON. A file's own text is left alone. */
function fromJson(value: unknown, source?: string): unknown {
  if (typeof value !== "string" || source !== undefined || !/^[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

/** A list may also be written with commas alone. */
function structured(key: SettingKey, raw: unknown, place: Place, notices: Fault[]): unknown {
  const value = isList(key) || isMap(key) ? fromJson(raw) : raw;
  if (typeof value !== "string" || !isList(key) || !value.includes(",")) return value;
  const isPhrase = key === "wake-word.phrase";
  const items = value.split(isPhrase ? COMMA_BETWEEN_PHRASES : ",").flatMap((item) => item.trim() || []);
  if (isPhrase && items.length > 1) {
    const cause = `${key} is taken as ${items.length} phrases, "${items.join('" and "')}"`;
    notices.push({ ...place, cause, fix: `Write [${items.join(", ")}] for that, or leave out the comma for one` });
  }
  return items;
}

function complaint(setting: Pick<Given, "key" | "entry">, value: unknown, message: string): Omit<Fault, keyof Place> {
  const name = nameOf(setting);
  if (value === null) return { cause: `${name} has no value`, fix: "Give it one, or leave it out" };
  const [braced] = [value].flat().flatMap((item) => (item instanceof Mapping ? item.pairs : []));
  if (braced?.value === null && braced.source === "") {
    const cause = `${name} must be text, but YAML reads {${braced.name}} as a map`;
    return { cause, fix: `Put it in quotes: "{${braced.name}}"` };
  }
  const standard = setting.entry === undefined ? defaultSettings[setting.key] : undefined;
  const fix = `Correct it, or leave it out${standard === undefined ? "" : ` to get ${JSON.stringify(standard)}`}`;
  return { cause: `${name} ${message}`, fix };
}
