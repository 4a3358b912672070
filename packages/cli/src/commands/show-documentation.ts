import { serveManual } from "#hub/web/manual";
import { type Command, wholeNumber } from "../command.js";
import type { Context } from "../context.js";
import { untilStopped } from "../streams.js";

export function describe(command: Command): Command {
  return command.description("Serve this manual on loopback").option("--port <port>", "where", wholeNumber, 8000);
}

export async function run(context: Context, { port }: { port: number }): Promise<void> {
  context.log.info(`The manual is at http://127.0.0.1:${await serveManual(port)}/`);
  await untilStopped(context.stopSignal());
}
