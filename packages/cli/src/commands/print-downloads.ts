import { existsSync, readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { sha256Of, speechDownloads, voiceDownload, wakeWordDownloads } from "#hub/profile/downloads";
import { userFiles } from "#hub/profile/user-files";
import { completeLanguages, sampleProfile } from "#shared/language/language-files";
import type { Download } from "#shared/models/download";
import {
  findProfileDirectory,
  isBuiltIn,
  type Profile,
  readProfile,
  userProfileDirectory,
} from "#shared/settings/profile";
import type { Command } from "../command.js";
import type { Context } from "../context.js";
import { printJson } from "../streams.js";

/** The language code of each sample profile, such as "en-us". */
function builtInNames(): string[] {
  return completeLanguages().map((code) => profileNamed(code).settings["language.code"]);
}

function profileNamed(name: string): Profile {
  return readProfile(findProfileDirectory(name, {}), [], {}, []);
}

export function describe(command: Command): Command {
  command
    .description("Print the files that a profile can download, with their sums")
    .argument("[profiles...]", "a language or a voice2json profile's name, for the examples")
    .option("--only-missing", "leave out those that are there")
    .option("--with-examples", "add the built-in sentences")
    .option("--with-models", "add the speech model and the voice, which are kept in the cache and not in the profile")
    .option("--no-text-to-speech", "leave out the voice")
    .option("--list-profiles", "print the names of the built-in profiles");
  for (const part of ["open-transcription", "mixed-language-model", "grapheme-to-phoneme"]) {
    command.option(`--no-${part}`, "accepted: this needs no download");
  }
  return command;
}

export async function run(
  context: Context,
  options: Record<"onlyMissing" | "withExamples" | "withModels" | "textToSpeech" | "listProfiles", boolean>,
  names: string[],
): Promise<void> {
  if (options.listProfiles) return void process.stdout.write(`${builtInNames().join("\n")}\n`);
  const own = context.profile();
  const directory = isBuiltIn(own.directory) ? userProfileDirectory(process.env) : own.directory;
  for (const name of names.length > 0 ? names : [own.settings["language.code"]]) {
    // The profile's own language need not have samples, but one that is named must.
    const source = names.length > 0 || sampleProfile(name) ? profileNamed(name) : own;
    const examples = (source === own ? [] : userFiles(source)).map((file): Download => {
      const bytes = readFileSync(file);
      return {
        path: join(directory, relative(source.directory, file)),
        url: pathToFileURL(file).href,
        bytes: bytes.length,
        sha256: sha256Of(bytes),
      };
    });
    for (const { path, otherUrl: _, ...about } of [
      ...wakeWordDownloads({ ...own, directory }),
      ...(options.withModels ? (speechDownloads(own)[0]?.files ?? []) : []),
      ...(options.withModels && options.textToSpeech ? (voiceDownload(own)?.files ?? []) : []),
      ...(options.withExamples ? examples : []),
    ]) {
      if (!options.onlyMissing || !existsSync(path))
        printJson({
          ...about,
          file: relative(directory, path),
          profile: basename(name),
          "profile-directory": directory,
        });
    }
  }
}
