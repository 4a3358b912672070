import type { Assignment } from "#shared/settings/profile-yml";
import { UsageError } from "./command.js";

export interface GlobalFlags {
  profile?: string;
  settings: Assignment[];
  debug: boolean;
}

/**
 * Extracts the flags that all commands share, from anywhere in the arguments. Commander cannot do this, because
 * --setting takes two values.
 */
export function splitGlobalFlags(argv: readonly string[]): { globals: GlobalFlags; rest: string[] } {
  const globals: GlobalFlags = { settings: [], debug: false };
  const rest: string[] = [];
  const queue = argv.flatMap((arg) =>
    arg.startsWith("--profile=") ? ["--profile", arg.slice("--profile=".length)] : arg,
  );
  const take = (count: number, usage: string): string[] => {
    if (queue.length < count) throw new UsageError(`Write ${usage}.`);
    return queue.splice(0, count);
  };
  for (let arg = queue.shift(); arg !== undefined; arg = queue.shift()) {
    if (arg === "--profile" || arg === "-p") {
      [globals.profile] = take(1, `${arg} DIR`);
    } else if (arg === "--setting" || arg === "-s") {
      const [key, value] = take(2, `${arg} KEY VALUE`);
      globals.settings.push({ key, value, file: arg });
    } else if (arg === "--debug") {
      globals.debug = true;
    } else {
      rest.push(arg, ...(arg === "--" ? queue.splice(0) : []));
    }
  }
  return { globals, rest };
}
