import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { type Fault, type Place, SettingsError } from "../base/errors.js";
import { packageFile } from "../base/package-file.js";
import { didYouMean } from "../base/suggest.js";
import { readOptionalText } from "../base/text-file.js";
import { type Assignment, parseProfileYml } from "./profile-yml.js";
import { defaultSettings, isSettingKey, type SettingKey, type Settings, settingsShape } from "./schema.js";
import { readSecret, secretGivenBy } from "./secrets.js";
import { withoutForeignKeys } from "./voice2json.js";

/** A folder of the user's files, and the settings in force. */
export interface Profile {
  directory: string;
  settings: Settings;
  /** Where the user gave each setting that is not at its default. */
  places: Partial<Record<SettingKey, Place>>;
  notices: Fault[];
  /** What it was read from, so that it can be read again after an edit. */
  origin: { directory: string; flags: Assignment[]; env: NodeJS.ProcessEnv };
}

export const BUILT_IN_PROFILE = packageFile("profiles/en");

const SETTING_KEYS = Object.keys(settingsShape);

export function userProfileDirectory(env: NodeJS.ProcessEnv, program = "earshot"): string {
  return join(env.XDG_CONFIG_HOME || join(homedir(), ".config"), program);
}

export function isBuiltIn(directory: string): boolean {
  return dirname(directory) === dirname(BUILT_IN_PROFILE);
}

/** `named` is a folder, a language, or the name of a voice2json profile such as en-us_kaldi-zamia. */
export function findProfileDirectory(named: string | undefined, env: NodeJS.ProcessEnv): string {
  if (named === undefined)
    return [userProfileDirectory(env), userProfileDirectory(env, "voice2json")].find(existsSync) ?? BUILT_IN_PROFILE;
  if (existsSync(named) && statSync(named).isDirectory()) return resolve(named);
  const language = /^(en|fr)(-[a-z]{2})?(_[\w-]+)?$/i.exec(named)?.[1].toLowerCase();
  if (!language)
    throw new SettingsError(
      `The profile "${named}" is not a folder. Name the folder that holds your sentences.ini, or en or fr.`,
    );
  const downloaded = join(env.XDG_DATA_HOME || join(homedir(), ".local/share"), "voice2json", named);
  return existsSync(join(downloaded, "sentences.ini")) ? downloaded : packageFile(`profiles/${language}`);
}

/**
 * Flags win over EARSHOT_* variables, which win over profile.yml.
 * A faulty setting keeps its default, so that the rest of the profile can be checked in the same run.
 */
export function readProfile(directory: string, flags: Assignment[], env: NodeJS.ProcessEnv, faults: Fault[]): Profile {
  const file = join(directory, "profile.yml");
  const notices: Fault[] = [];
  const fromFile = withoutForeignKeys(
    parseProfileYml(file, readOptionalText(file, faults) ?? "", env, faults),
    notices,
  );
  const settings: Record<string, unknown> = { ...defaultSettings };
  const places: Profile["places"] = {};
  for (const { key: written, value, ...place } of [
    ...fromFile,
    ...environmentAssignments(env),
    ...withoutForeignKeys(flags, notices),
  ]) {
    const key = written.toLowerCase();
    if (!isSettingKey(key)) {
      const fix = `${didYouMean(key, SETTING_KEYS)}The settings are listed in docs/settings.md`;
      faults.push({ ...place, cause: `there is no setting "${written}"`, fix });
      continue;
    }
    places[key] = place;
    const parsed = settingsShape[key].safeParse(listOrMap(key, value));
    if (parsed.success) settings[key] = parsed.data;
    else faults.push({ ...place, cause: `${key} ${parsed.error.issues[0].message}`, fix: fixFor(key) });
    const secret = secretGivenBy(key) as SettingKey | undefined;
    if (!secret || !parsed.success) continue;
    settings[secret] = readSecret(resolve(directory, String(parsed.data)), place, faults);
    places[secret] = place;
  }
  const isFrenchByDefault = directory === BUILT_IN_PROFILE && /^fr/i.test(String(settings["language.code"]));
  return {
    directory: isFrenchByDefault ? packageFile("profiles/fr") : directory,
    settings: settings as Settings,
    places,
    notices,
    origin: { directory, flags, env: { ...env } },
  };
}

function environmentAssignments(env: NodeJS.ProcessEnv): Assignment[] {
  return SETTING_KEYS.flatMap((key) => {
    const variable = `EARSHOT_${key.toUpperCase().replace(/[.-]/g, "_")}`;
    return env[variable] ? [{ key, value: env[variable], file: variable }] : [];
  });
}

/** Flags and variables are text, so they give lists and maps as JSON. */
function listOrMap(key: SettingKey, value: unknown): unknown {
  if (typeof value !== "string" || !isStructured(key) || !/^[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

function isStructured(key: SettingKey): boolean {
  return typeof defaultSettings[key] === "object" || settingsShape[key].safeParse([]).success;
}

function fixFor(key: SettingKey): string {
  const standard = defaultSettings[key];
  return `Correct it, or leave it out${standard === undefined ? "" : ` to get ${JSON.stringify(standard)}`}`;
}

type PathKey = Extract<
  SettingKey,
  `${"training" | "intent-recognition"}.${string}-${"file" | "directory" | "whitelist"}`
>;

/** Paths in the settings count from the profile's folder. */
export function profilePath({ directory, settings }: Profile, key: PathKey): string {
  return resolve(directory, settings[key]);
}

export function placeOf({ places }: Profile, key: SettingKey): Place {
  return places[key] ?? { file: key };
}
