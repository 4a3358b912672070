import { VERSION } from "#shared/base/version";
import type { Command } from "../command.js";

export function describe(command: Command): Command {
  return command.description("Print the version");
}

export async function run(): Promise<void> {
  process.stdout.write(`${VERSION}\n`);
}
