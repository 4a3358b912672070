import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { writeAtomically } from "#shared/base/atomic-file";
import { digest } from "#shared/base/cache";
import { causeOf } from "#shared/base/errors";
import { decodeText } from "#shared/base/text-file";
import { isBuiltIn, type Profile, profilePath, userProfileDirectory } from "#shared/settings/profile";
import { settingsFile } from "#shared/settings/settings-file";
import { userFiles } from "../profile/user-files.js";
import { refuse } from "./errors.js";
import type { Uses } from "./services.js";

const FILES = ["training.sentences-file", "training.custom-words-file", "training.sounds-like-file"] as const;
const FOLDERS = [
  ["training.intents-directory", /\.ini$/],
  ["training.slots-directory", /./],
  ["training.custom-sentences-directory", /\.ya?ml$/],
] as const;
const PLAIN_PATH = /^(?!.*(^|\/)\.)[^\p{Cc}\\]{1,200}$/u;

/** The files of the profile that may be edited over HTTP: words only, never settings or programs. */
export class ProfileFiles {
  constructor(private readonly parts: Uses<"log" | "vocabulary">) {}

  private get profile(): Profile {
    return this.parts.vocabulary.trained.profile;
  }

  nameOf(key: Parameters<typeof profilePath>[1]): string {
    return relative(this.profile.directory, profilePath(this.profile, key));
  }

  /** The sentences come first, and are listed even if they are still to be written. */
  names(): string[] {
    const found = userFiles(this.profile).filter((path) => this.isEditable(path));
    return [...new Set([this.nameOf(FILES[0]), ...found.map((path) => relative(this.profile.directory, path))])];
  }

  pathOf(name: string): string {
    const path = resolve(this.profile.directory, name);
    if (this.isEditable(path)) return path;
    const places = [...FILES.map((key) => this.nameOf(key)), ...FOLDERS.map(([key]) => `${this.nameOf(key)}/`)];
    return refuse("forbidden", `That file cannot be edited here. These can: ${places.join(", ")}.`);
  }

  read(name: string): { text: string; version: string } | undefined {
    const path = this.pathOf(name);
    const isUnusedSample = isBuiltIn(this.profile.directory) && !userFiles(this.profile).includes(path);
    if (isUnusedSample || !existsSync(path) || !statSync(path).isFile()) return undefined;
    const bytes = readFileSync(path);
    return { text: decodeText(bytes), version: `"${digest(bytes.toString("latin1"))}"` };
  }

  /** Without a text, it deletes. */
  write(name: string, text: string | undefined): void {
    this.pathOf(name);
    if (isBuiltIn(this.profile.directory)) this.copyBuiltIn();
    const path = this.pathOf(name);
    try {
      if (text === undefined) rmSync(path, { force: true });
      else writeAtomically(path, text);
    } catch (error) {
      refuse("file", `${name} cannot be written: ${causeOf(error)}. It is as it was.`);
    }
  }

  private isEditable(path: string): boolean {
    const { profile } = this;
    const isIn = (folder: string): boolean => PLAIN_PATH.test(relative(folder, path));
    const programs = (["training.slot-programs-directory", "training.converters-directory"] as const).map((key) =>
      profilePath(profile, key),
    );
    if ([join(profile.directory, "profile.yml"), settingsFile(profile.directory)].includes(path) || programs.some(isIn))
      return false;
    return (
      FILES.some((key) => path === profilePath(profile, key)) ||
      FOLDERS.some(([key, ending]) => isIn(profilePath(profile, key)) && ending.test(path))
    );
  }

  /** An upgrade would undo edits in the installed package, so the first one makes a profile of the user's own. */
  private copyBuiltIn(): void {
    const { profile, parts } = this;
    const own = userProfileDirectory(profile.origin.env);
    if (existsSync(own))
      refuse("conflict", `The built-in profile cannot be edited. Start the hub without --profile, to use ${own}.`);
    mkdirSync(dirname(own), { recursive: true });
    const draft = mkdtempSync(`${own}.`);
    try {
      for (const path of userFiles(profile).filter((each) => each.startsWith(profile.directory)))
        cpSync(path, join(draft, relative(profile.directory, path)));
      renameSync(draft, own);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
    parts.vocabulary.moveTo(own);
    parts.log.info(`Your profile is now in ${own}.`);
  }
}
