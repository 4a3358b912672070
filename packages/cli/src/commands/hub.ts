import { brokerOption, type Command, hubOptions, withOptions } from "../command.js";
import type { Context } from "../context.js";
import { serveHub } from "../serve-hub.js";
import { untilStopped } from "../streams.js";

export function describe(command: Command): Command {
  command.description(
    "Turn the commands of satellites into intents; runs the embedded broker unless --broker is given",
  );
  return withOptions(command, brokerOption, ...hubOptions);
}

export async function run(context: Context): Promise<void> {
  const trained = await context.trainForHub();
  const signal = context.stopSignal();
  await serveHub(trained, context.log, signal, () => untilStopped(signal));
}
