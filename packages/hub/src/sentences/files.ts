import { readdirSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { baseLanguage } from "#shared/language/language";
import { type Profile, profilePath } from "#shared/settings/profile";

function kindOf(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return kindOf(path) === "file";
}

export function isFolder(path: string): boolean {
  return kindOf(path) === "folder";
}

/** The files in a folder and its sub-folders, in order, without hidden ones. */
export function filesIn(directory: string, ending = /./): string[] {
  const names = isFolder(directory) ? readdirSync(directory, { recursive: true, encoding: "utf8" }) : [];
  return names
    .filter((name) => ending.test(name) && !/(^|\/)\.[^/]*$/.test(name))
    .map((name) => join(directory, name))
    .filter((path) => !isFolder(path))
    .sort();
}

/** Whether a file of custom_sentences is in the folder of a language other than the profile's. */
export function isOfOtherLanguage(file: string, profile: Profile): boolean {
  const path = relative(profilePath(profile, "training.custom-sentences-directory"), file);
  const language = /^([a-z]{2})([-_]\w+)?\//.exec(path)?.[1];
  return language !== undefined && language !== baseLanguage(profile.settings["language.code"]);
}

/** Whether a path is one that nobody expects to be read: a backup, a hidden file, a note or a cache. */
export function isSetAside(path: string): boolean {
  return /(^|\/)(\.|__pycache__\/|node_modules\/|readme)|(~|\.(bak|old|orig|save|swp|tmp|off|disabled|md))$/i.test(
    path,
  );
}
