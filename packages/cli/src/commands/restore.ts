import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { unpackBackup } from "#hub/backup/archive";
import { restoreBackup } from "#hub/backup/restore";
import { causeOf, describeFault, type Fault, FileError } from "#shared/base/errors";
import { readProfile, userProfileDirectory } from "#shared/settings/profile";
import { type Command, UsageError } from "../command.js";
import type { Context } from "../context.js";
import { printJson } from "../streams.js";

export function describe(command: Command): Command {
  return command
    .description("Bring back a hub from a backup, into --profile or ~/.config/earshot")
    .argument("<file>", 'what "earshot backup" wrote; "-" is stdin')
    .option("--force", "replace a profile or stored files that are there, and keep those aside");
}

export async function run({ globals, log }: Context, { force }: { force?: boolean }, [file]: string[]): Promise<void> {
  const backup = await unpackBackup(await readArchive(file), file === "-" ? "stdin" : file);
  const directory = resolve(globals.profile ?? userProfileDirectory(process.env));
  const restored = await restoreBackup(backup, readProfile(directory, globals.settings, process.env, []), { force });
  const { created_at, left_out } = backup.manifest;
  printJson({ ...restored, left_out });
  log.info(`Restored the backup of ${created_at} to ${restored.profile} and ${restored.storage}.`);
  for (const folder of restored.kept_aside) log.info(`What was there is kept in ${folder}`);
  for (const { key, path, was } of restored.changed)
    log.info(`${key} is now ${path}${was ? `, a copy of ${was}` : ""}.`);
  for (const note of left_out) log.info(`The backup left out ${note}.`);
  const faults: Fault[] = [];
  readProfile(directory, globals.settings, process.env, faults);
  for (const fault of faults) log.warn(describeFault(fault));
  const program = `${process.env.npm_command === "exec" ? "npx " : ""}earshot${globals.profile ? ` --profile ${directory}` : ""}`;
  log.info(
    `Next, run "${program} download-profile" and "${program} doctor". Then stop the old hub, and start this one.`,
  );
  log.info("Satellites need no change, unless their mqtt.broker names an address that this machine does not have.");
}

async function readArchive(file: string): Promise<Buffer> {
  if (file === "-" && process.stdin.isTTY) throw new UsageError("Send the backup to stdin, or name its file.");
  try {
    return await (file === "-" ? buffer(process.stdin) : readFile(file));
  } catch (error) {
    throw new FileError(`Cannot read ${file}: ${causeOf(error)}.`);
  }
}
