import { resolve } from "node:path";
import { packBackup } from "#hub/backup/archive";
import { collectBackup } from "#hub/backup/collect";
import { saveBackup } from "#hub/backup/save";
import { describeFault } from "#shared/base/errors";
import { storageDirectory } from "#shared/base/stored-file";
import { type Command, UsageError } from "../command.js";
import type { Context } from "../context.js";
import { printJson } from "../streams.js";

export function describe(command: Command): Command {
  return command
    .description("Save a whole hub, with its secrets and credentials, as one .tar.gz")
    .argument("[file]", 'a file or a folder; "-" is stdout (default: earshot-backup-TIME.tar.gz)');
}

export async function run(context: Context, _: object, [target = "."]: string[]): Promise<void> {
  if (target === "-" && process.stdout.isTTY) throw new UsageError("Send stdout to a file or a pipe, or name a file.");
  const { log } = context;
  // A faulty profile is still worth saving.
  const { profile, faults } = context.readProfile();
  const backup = await collectBackup(profile);
  const archive = await packBackup(backup);
  const { left_out } = backup.manifest;
  if (target === "-") process.stdout.write(archive);
  else printJson({ file: resolve(saveBackup(archive, target)), bytes: archive.length, left_out });
  log.info(
    `Saved ${profile.directory} and ${storageDirectory(profile)}. The backup holds secrets, so keep it private.`,
  );
  for (const note of left_out) log.info(`Left out ${note}.`);
  log.info("Downloaded speech models and caches are never included.");
  for (const fault of faults) log.warn(describeFault(fault));
  if (faults.length > 0)
    context.fail("The backup may lack files that the faulty settings name. Mend those, and make another.");
}
