import { setFlagsFromString } from "node:v8";
import { runSatellite } from "#satellite/satellite";
import { feedWatchdog } from "#shared/base/watchdog";
import { audioSourceOption, brokerOption, type Command, siteOptions, wakeOptions, withOptions } from "../command.js";
import type { Context } from "../context.js";

export function describe(command: Command): Command {
  command.description("Listen in one room, and send what follows the wake word to the hub");
  return withOptions(command, brokerOption, ...siteOptions, ...wakeOptions, audioSourceOption);
}

export async function run(context: Context, { audioSource }: { audioSource?: string }): Promise<void> {
  // Keep V8's young generation small. Growing it saves little time, and costs memory that a Pi Zero lacks.
  setFlagsFromString("--semi-space-growth-factor=1");
  const { profile, newDetector } = await context.loadDetectors();
  feedWatchdog(context.log);
  await runSatellite({
    profile,
    newDetector,
    audioSource,
    log: context.log,
    signal: context.stopSignal(),
  });
}
