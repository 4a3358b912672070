import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { cacheDirectory } from "#shared/base/cache";
import { splitCommand } from "#shared/base/program";
import { storageDirectory } from "#shared/base/stored-file";
import { decodeText, readOptionalText } from "#shared/base/text-file";
import { VERSION } from "#shared/base/version";
import { isBuiltIn, type Profile } from "#shared/settings/profile";
import type { SettingKey } from "#shared/settings/schema";
import { secretGivenBy } from "#shared/settings/secrets";
import { settingsFile } from "#shared/settings/settings-file";
import { wakeWordDownloads } from "../profile/downloads.js";
import { type Backup, FORMAT_VERSION, type Manifest } from "./archive.js";
import { FileTree } from "./file-tree.js";
import { pathWithin, realPathOf } from "./paths.js";
import { SettingsText } from "./settings-text.js";

/** The settings that can name a file or a folder. */
export const PATH_SETTINGS = /[.-](file|directory|whitelist|dictionary|model)$|^sounds\.|\.tls\.(ca|certificate|key)$/;
/** These are large, and come from a download or a package. */
const SPEECH_MODELS = /^speech-to-text\..*model$|^training\.base-language-model$/;

/** Gathers all that a hub is made of: its profile, the files that its settings name, and what it has stored. */
export async function collectBackup(profile: Profile): Promise<Backup> {
  const [directory, storage] = [profile.directory, storageDirectory(profile)].map(realPathOf);
  // Beside the sample sentences lies Earshot's own data for their language.
  const ownData = isBuiltIn(profile.directory) ? [join(directory, "language")] : [];
  const tree = new FileTree([directory, storage, realPathOf(cacheDirectory()), ...ownData]);
  await tree.add(directory, "profile");
  if (storage !== directory && existsSync(storage)) await tree.add(storage, "storage");
  tree.addFolder("storage");
  if (storage === directory) moveStoredFiles(tree, directory);

  const text = new SettingsText(readOptionalText(settingsFileOf(profile), [], decodeText) ?? "");
  const paths: Manifest["paths"] = [];
  for (const key of givenKeys(profile).filter((each) => PATH_SETTINGS.test(each) && each !== "storage.directory")) {
    const moved = await carryNamedFile(profile, key, text, tree);
    if (moved) paths.push(moved);
  }
  const manifest: Manifest = {
    version: FORMAT_VERSION,
    earshot: VERSION,
    created_at: new Date().toISOString(),
    paths,
    storage: isInSettingsFile(profile, "storage.directory") ? { path: pathWithin(directory, storage) } : undefined,
    left_out: [...settingsLeftOut(profile, text, paths), ...tree.leftOut],
  };
  return { manifest, entries: tree.entries };
}

export function settingsFileOf({ origin }: Profile): string {
  return settingsFile(origin.directory);
}

export function isInSettingsFile(profile: Profile, key: SettingKey): boolean {
  return profile.places[key]?.file === settingsFileOf(profile);
}

function givenKeys({ places }: Profile): SettingKey[] {
  return Object.keys(places) as SettingKey[];
}

/** For a profile that is the storage folder too. The two may be apart on a new machine. */
function moveStoredFiles({ entries }: FileTree, directory: string): void {
  const stored = new Set(
    readdirSync(directory).filter((name) => /^(alarms|credentials|timers|satellite-.*)\.json$/.test(name)),
  );
  for (const entry of entries)
    if (entry.kind === "file" && stored.has(entry.path.slice("profile/".length)))
      entry.path = entry.path.replace("profile", "storage");
}

/** Brings the file that a setting names into the backup's profile. Gives its new path, if the old would not find it. */
async function carryNamedFile(
  profile: Profile,
  key: SettingKey,
  text: SettingsText,
  tree: FileTree,
): Promise<Manifest["paths"][number] | undefined> {
  const value = profile.settings[key];
  if (typeof value !== "string" || value.includes("-----BEGIN")) return undefined;
  const source = resolve(profile.directory, value);
  const inner = pathWithin(profile.directory, source);
  const isStored = pathWithin(realPathOf(storageDirectory(profile)), realPathOf(source)) !== undefined;
  // A file in a storage folder within the profile is missing here, and is treated like one from outside.
  if (inner !== undefined && (!isStored || tree.has(join("profile", inner)) || !existsSync(source))) {
    const written = (isInSettingsFile(profile, key) && text.written(key, profile.places[key]?.line)) || value;
    const isPortable = [inner, `./${inner}`, `\${profile_dir}/${inner}`].includes(written.replace(/\/$/, ""));
    if (value.startsWith("~/")) tree.leftOut.push(`${value}, which ${key} names: put it on the new machine`);
    return isPortable ? undefined : { key, path: inner };
  }
  if (SPEECH_MODELS.test(key)) {
    tree.leftOut.push(`${source}, the speech model that ${key} names: install it on the new machine`);
    return undefined;
  }
  let folder = `outside/${key}`;
  // An earlier restore may have left a copy under that name.
  for (let count = 2; tree.has(`profile/${folder}`); count++) folder = `outside/${key}-${count}`;
  tree.addFolder("profile/outside");
  tree.addFolder(`profile/${folder}`);
  const beside = key === "wake-word.model" ? wakeWordDownloads(profile).map(({ path }) => path) : [];
  for (const file of new Set([source, ...beside])) await tree.add(file, `profile/${folder}/${basename(file)}`);
  const path = `${folder}/${basename(source)}`;
  return tree.has(`profile/${path}`) ? { key, path, was: source } : undefined;
}

/** Names what the hub gets from elsewhere, and never its value. */
function settingsLeftOut(profile: Profile, text: SettingsText, paths: Manifest["paths"]): string[] {
  const { settings, places } = profile;
  const keys = givenKeys(profile);
  const isFromSecretFile = (key: SettingKey): boolean =>
    keys.some((other) => secretGivenBy(other) === key && places[other]?.file === places[key]?.file);
  const given = keys
    .filter((key) => !isInSettingsFile(profile, key) && !isFromSecretFile(key) && key !== "storage.directory")
    .map((key) => {
      const path = paths.find((each) => each.key === key)?.path;
      return `the setting ${key}, which ${places[key]?.file} gives: set it again${path ? `, to ${path}` : ""}`;
    });
  const programs = keys
    .filter((key) => key.endsWith("command"))
    .flatMap((key) =>
      splitCommand(String(settings[key] ?? ""))
        .filter((word) => isAbsolute(word) && !/^\/(usr\/s?bin|s?bin|dev)$/.test(dirname(word)) && existsSync(word))
        .map((word) => `${word}, which ${key} uses: put it at that path, or change the setting`),
    );
  return [
    ...given,
    ...text.variables.map((name) => `the variable ${name}, which profile.yml uses: set it again`),
    ...programs,
    ...(settings["mqtt.broker"] ? ["the broker of mqtt.broker, with its passwords: keep it, or move it yourself"] : []),
  ];
}
