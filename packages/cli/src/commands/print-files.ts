import { userFiles } from "#hub/profile/user-files";
import type { Command } from "../command.js";
import type { Context } from "../context.js";

export function describe(command: Command): Command {
  return command.description("Print the paths of your sentence and settings files. To save a whole hub, use backup");
}

export async function run(context: Context): Promise<void> {
  for (const file of userFiles(context.profile())) process.stdout.write(`${file}\n`);
}
