// Files that look like part of a profile, but are not read because of their name or folder.
import { readdirSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import type { Fault } from "#shared/base/errors";
import { editDistance } from "#shared/base/suggest";
import { contentLines, readOptionalText } from "#shared/base/text-file";
import { type Profile, profilePath } from "#shared/settings/profile";
import { filesIn, isFile, isFolder, isOfOtherLanguage, isSetAside } from "../files.js";

const FILES = [
  "training.sentences-file",
  "training.intent-whitelist",
  "training.custom-words-file",
  "training.sounds-like-file",
  "intent-recognition.stop-words-file",
] as const;
const FOLDERS = [
  "training.intents-directory",
  "training.custom-sentences-directory",
  "training.slots-directory",
  "training.slot-programs-directory",
  "training.converters-directory",
] as const;

const INI = /\.ini(\.txt)?$/i;
const YAML = /\.ya?ml(\.txt)?$/i;

/** The files that are not among those `read`, each with the likely cure. */
export function strayFiles(profile: Profile, read: Set<string>): Fault[] {
  const [intents, custom] = FOLDERS.map((key) => profilePath(profile, key));
  const known = new Set([...read, ...[...FILES, ...FOLDERS].map((key) => profilePath(profile, key))]);
  const isStray = (path: string): boolean =>
    !known.has(path) && !isSetAside(relative(profile.directory, path).replace(/^(\.\.\/)+/, ""));
  const toIntents = `Put it in ${intents}, with a name that ends in ".ini"`;
  const toCustom = `Put it in ${custom}, with a name that ends in ".yaml"`;
  const cures = new Map<string, string>();
  for (const path of namesIn(profile.directory).filter(isStray)) {
    const meant = (isFolder(path) ? FOLDERS : FILES)
      .map((key) => profilePath(profile, key))
      .find((each) => isAlike(path, each));
    const within = isFolder(path) && !meant ? namesIn(path).filter(isStray) : [path];
    for (const file of within) {
      if (INI.test(file) && hasTemplates(file)) cures.set(file, toIntents);
      if (YAML.test(file) && hasHassilSentences(file)) cures.set(file, toCustom);
    }
    if (meant)
      cures.set(path, isFile(meant) || isFolder(meant) ? `Move what it holds into ${meant}` : `Rename it to ${meant}`);
  }
  for (const file of filesIn(intents).filter(isStray)) cures.set(file, YAML.test(file) ? toCustom : toIntents);
  for (const file of filesIn(custom).filter(isStray)) {
    if (!isOfOtherLanguage(file, profile)) cures.set(file, INI.test(file) ? toIntents : toCustom);
    else
      cures.set(
        dirname(file),
        `It is for another language than ${profile.settings["language.code"]}: set language.code, or rename it`,
      );
  }
  return [...cures].map(([file, fix]) => ({
    file,
    cause: `this ${isFolder(file) ? "folder" : "file"} is not read`,
    fix,
  }));
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    // A folder that may not be listed is none of the profile's.
    return [];
  }
}

/** "Sentences.ini", "sentence.ini" and "sentences.ini.txt" are all like "sentences.ini". */
function isAlike(path: string, other: string): boolean {
  const stem = (each: string): string =>
    basename(each)
      .toLowerCase()
      .replace(/(\.(ini|txt|rtf))+$|[-_ ]/g, "");
  return editDistance(stem(path), stem(other)) <= 1;
}

/** Other programs' ini files have a "=" in each line under a header. */
function hasTemplates(file: string): boolean {
  const lines = contentLines(file, readOptionalText(file, []) ?? "");
  return (
    lines.some(({ text }) => text.startsWith("[")) &&
    lines.some(({ text, column }) => column === 1 && !/^\[|=/.test(text))
  );
}

function hasHassilSentences(file: string): boolean {
  const text = readOptionalText(file, []) ?? "";
  return /^intents:/m.test(text) && /\bsentences:/.test(text);
}
