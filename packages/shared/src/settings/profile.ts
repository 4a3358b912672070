import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { type Fault, type Findings, type Place, SettingsError } from "../base/errors.js";
import { packageFile } from "../base/package-file.js";
import { decodeKeepingQuotes, readOptionalText } from "../base/text-file.js";
import { completeLanguages, sampleProfile } from "../language/language-files.js";
import { environmentAssignments } from "./environment.js";
import { ineffectiveSettings } from "./ineffective.js";
import { settingNamed } from "./keys.js";
import { type Assignment, parseProfileYml } from "./profile-yml.js";
import { withoutRepeats } from "./repeats.js";
import { rhasspyLanguage } from "./rhasspy.js";
import { hasSampleTimers, isAutoTimers } from "./sample-timers.js";
import { defaultSettings, type SettingKey, type Settings } from "./schema.js";
import { settingsFile } from "./settings-file.js";
import { type Given, valuesOf } from "./values.js";
import { unnamedModel, unusedNotices, withoutForeignKeys } from "./voice2json.js";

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
  const isCode = /^[a-z]{2,3}(-[a-z]{2})?(_[\w-]+)?$/i.test(named);
  const downloaded = join(env.XDG_DATA_HOME || join(homedir(), ".local/share"), "voice2json", named);
  const found = isCode && (existsSync(join(downloaded, "sentences.ini")) ? downloaded : sampleProfile(named));
  if (found) return found;
  throw new SettingsError(
    `The profile "${named}" is not a folder. Name the folder that holds your sentences.ini, or one of ${completeLanguages().join(", ")}.`,
  );
}

/**
 * Flags win over EARSHOT_* variables, which win over profile.yml.
 * A faulty setting keeps its default, so that the rest of the profile can be checked in the same run.
 */
export function readProfile(given: string, flags: Assignment[], env: NodeJS.ProcessEnv, faults: Fault[]): Profile {
  const directory = given === BUILT_IN_PROFILE ? samplesFor([...environmentAssignments(env, []), ...flags]) : given;
  const notices: Fault[] = [];
  const findings = { faults, notices };
  const profile: Profile = {
    directory,
    settings: { ...defaultSettings },
    places: {},
    notices,
    origin: { directory: given, flags, env: { ...env } },
  };
  const { settings, places } = profile;
  const file = settingsFile(directory, notices);
  const unused: Assignment[] = [];
  const layers = [
    // Choosing a language does not change the wake word.
    readSettingsFile(file, env, unused, findings).filter(
      ({ key }) => directory === given || !key.startsWith("wake-word"),
    ),
    environmentAssignments(env, notices),
    ...withoutForeignKeys(flags, unused).map((flag) => [flag]),
  ];
  for (const layer of layers) override(profile, layer, findings);
  override(profile, rhasspyLanguage(directory, "language.code" in places, notices), findings);
  const model = settings["speech-to-text.acoustic-model"] ?? unnamedModel(directory, settings["language.code"]);
  if (model) settings["speech-to-text.acoustic-model"] = model;
  if (layers.flat().some(isAutoTimers) && hasSampleTimers(profilePath(profile, "training.sentences-file")))
    settings["timers.enabled"] ??= true;
  notices.push(...unusedNotices(unused), ...ineffectiveSettings(profile, file));
  return profile;
}

/** The sample profile of the language that these settings choose, or else the English one. */
function samplesFor(assignments: Assignment[]): string {
  const code = assignments.findLast(({ key }) => settingNamed(key)?.key === "language.code")?.value;
  return sampleProfile(String(code)) ?? BUILT_IN_PROFILE;
}

/** A file with another name than profile.yml may be a draft. If it is faulty, it is left out whole and stops nothing. */
function readSettingsFile(
  file: string,
  env: NodeJS.ProcessEnv,
  unused: Assignment[],
  findings: Findings,
): Assignment[] {
  const isMisnamed = basename(file) !== "profile.yml";
  const faults = isMisnamed ? [] : findings.faults;
  const text = readOptionalText(file, faults, decodeKeepingQuotes) ?? "";
  const assignments = withoutForeignKeys(parseProfileYml(file, text, env, { ...findings, faults }), unused);
  if (!isMisnamed) return assignments;
  checked(assignments, dirname(file), { faults, notices: [] });
  for (const fault of faults)
    findings.notices.push({ ...fault, fix: `${fault.fix}. Until then, none of this file's settings count` });
  return faults.length > 0 ? [] : assignments;
}

function checked(layer: Assignment[], directory: string, findings: Findings): Given[] {
  const values = layer.filter((each) => !isAutoTimers(each)).flatMap((each) => valuesOf(each, directory, findings));
  return withoutRepeats(values, findings.notices);
}

/** Puts the settings of one file, of the environment or of one flag over those that a profile has so far. */
function override({ directory, settings, places }: Profile, layer: Assignment[], findings: Findings): void {
  const all = checked(layer, directory, findings);
  const wholes = all.filter(({ entry }) => entry === undefined);
  const entries = all.filter(({ entry }) => entry !== undefined);
  for (const { key, value, place } of wholes) {
    // A threshold for one intent must not take away the door lock's.
    const isAdded = key === "speech-to-text.intent-thresholds" && entries.some((entry) => entry.key === key);
    if (!isAdded) Object.assign(settings, { [key]: value });
    places[key] = place;
  }
  for (const { key, entry = "", value, place } of entries) {
    Object.assign(settings, { [key]: { ...(settings[key] as object), [entry]: value } });
    places[key] ??= place;
  }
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
