import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { Option } from "commander";
import { writeAtomically } from "#shared/base/atomic-file";
import { causeOf, FileError } from "#shared/base/errors";
import { packageFile } from "#shared/base/package-file";
import { completeLanguages } from "#shared/language/language-files";
import {
  BUILT_IN_PROFILE,
  findProfileDirectory,
  isBuiltIn,
  readProfile,
  userProfileDirectory,
} from "#shared/settings/profile";
import { settingsFile } from "#shared/settings/settings-file";
import type { Command } from "../command.js";
import type { Context } from "../context.js";
import { offerSpeechModel } from "../fetch-models.js";
import { printJson } from "../streams.js";

export function describe(command: Command): Command {
  return command
    .description(
      "Write a commented profile with sample sentences, in --profile or ~/.config/earshot, and fetch the speech model",
    )
    .addOption(new Option("--language <code>", "of the samples").choices(completeLanguages()).default("en"))
    .option("--no-download", "leave the speech model for later");
}

export async function run(
  { globals, log }: Context,
  { language, download }: { language: string; download: boolean },
): Promise<void> {
  const directory = resolve(globals.profile ?? usualDirectory());
  const samples = packageFile(`profiles/${language}`);
  // The folder language/ is Earshot's own data, and is read only where it is.
  const names = readdirSync(samples, { recursive: true, encoding: "utf8" }).filter(
    (name) => !name.startsWith(`language${sep}`),
  );
  const languageOnly = samples === BUILT_IN_PROFILE ? "" : `language:\n  code: ${language}\n`;
  // The samples' slots, words and timers do not belong beside sentences of the user's own.
  const hasSentences = existsSync(join(directory, "sentences.ini"));
  const wanted = hasSentences ? ["profile.yml"] : names.filter((name) => statSync(join(samples, name)).isFile());
  // sentences.ini is written last: once it exists, a second run no longer copies the other samples.
  for (const name of wanted.sort((a, b) => Number(a === "sentences.ini") - Number(b === "sentences.ini"))) {
    // A new profile.yml would hide a profile.yaml.
    const file = name === "profile.yml" ? settingsFile(directory) : join(directory, name);
    const isNew = !existsSync(file);
    const sample = hasSentences ? languageOnly : readFileSync(join(samples, name), "utf8");
    try {
      if (isNew && name !== "profile.yml") writeAtomically(file, sample);
      else if (isNew)
        writeAtomically(
          file,
          `${readFileSync(packageFile("assets/profile.yml"), "utf8")}${sample && "\n"}${sample}`,
          0o600,
        );
    } catch (error) {
      throw new FileError(`Cannot write ${file}: ${causeOf(error)}.`);
    }
    printJson({ file, written: isNew });
  }
  if (download) await offerSpeechModel(readProfile(directory, globals.settings, process.env, []), log);
  const program = process.env.npm_command === "exec" ? "npx earshot" : "earshot";
  log.info(`Your profile is in ${directory}. Files that were there are kept. Check it with: ${program} doctor`);
}

/** The profile folder in use, if there is one. Creating the default folder would hide a voice2json profile. */
function usualDirectory(): string {
  const inUse = findProfileDirectory(undefined, process.env);
  return isBuiltIn(inUse) ? userProfileDirectory(process.env) : inUse;
}
