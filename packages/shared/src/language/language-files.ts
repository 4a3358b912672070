// A language is one folder in profiles/: a sample profile, with the language's own data in language/.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { load } from "js-yaml";
import { z } from "zod";
import { causeOf, ProfileError } from "../base/errors.js";
import { packageFile } from "../base/package-file.js";
import { baseLanguage } from "./language-codes.js";

export { baseLanguage };

/** The codes of the languages that have a folder. */
export function completeLanguages(): string[] {
  return readdirSync(packageFile("profiles")).filter((code) => languageFile(code, "words.yml"));
}

/** The folder of a language's sample profile, if it is complete. */
export function sampleProfile(code: string): string | undefined {
  return languageFile(code, "words.yml") && packageFile(`profiles/${baseLanguage(code)}`);
}

/** The sentences.ini of each sample profile. */
export function sampleSentenceFiles(): string[] {
  return completeLanguages().map((code) => packageFile(`profiles/${code}/sentences.ini`));
}

/** The path of one of a language's files, if it has that file. */
export function languageFile(code: string, name: string): string | undefined {
  const base = baseLanguage(code);
  const file = packageFile(`profiles/${base}/language/${name}`);
  return /^[a-z]+$/.test(base) && existsSync(file) ? file : undefined;
}

export function isLanguageFile(file: string): boolean {
  return basename(dirname(file)) === "language" && file.startsWith(packageFile("profiles"));
}

/** Reads and checks one of a language's YAML files. Undefined if the language lacks it. */
export function readLanguageData<Data>(code: string, name: string, shape: z.ZodType<Data>): Data | undefined {
  const file = languageFile(code, name);
  try {
    return file === undefined ? undefined : shape.parse(load(readFileSync(file, "utf8")));
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error).replace(/\s+/g, " ") : causeOf(error);
    throw new ProfileError([{ file: file ?? name, cause, fix: "Compare it with the English file of that name" }]);
  }
}
