import { runWorker } from "#hub/asr/remote/worker";
import { feedWatchdog } from "#shared/base/watchdog";
import { brokerOption, type Command, UsageError, withOptions } from "../command.js";
import type { Context } from "../context.js";

export function describe(command: Command): Command {
  command.description("Decode commands for a hub on another machine, through Mosquitto or EMQX");
  return withOptions(command, brokerOption);
}

export async function run(context: Context): Promise<void> {
  const profile = context.profile();
  const url = profile.settings["mqtt.broker"];
  if (url === undefined) throw new UsageError("Name the hub's broker with --broker.");
  feedWatchdog(context.log);
  await runWorker(url, profile, context.log, context.stopSignal());
}
