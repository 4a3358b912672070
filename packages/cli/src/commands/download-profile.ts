import { existsSync, readFileSync } from "node:fs";
import { download, downloadsFor, sha256Of } from "#hub/downloads";
import type { Command } from "../command.js";
import type { Context } from "../context.js";

export function describe(command: Command): Command {
  return command.description("Fetch the openWakeWord model that the profile names; all else comes with the install");
}

export async function run(context: Context): Promise<void> {
  const profile = context.profile();
  const wanted = downloadsFor(profile).filter(
    ({ path, sha256 }) => !existsSync(path) || sha256Of(readFileSync(path)) !== sha256,
  );
  for (const file of wanted) {
    context.log.info(`Downloading ${file.url}${file.licence ? `, under the licence ${file.licence}` : ""}`);
    await download(file, profile.settings["limits.service-seconds"]);
  }
  process.stdout.write(`Downloaded ${wanted.length} file(s) ${profile.directory}\n`);
}
