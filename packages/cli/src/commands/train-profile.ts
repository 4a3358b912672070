import { integrationNotices } from "#hub/integrations/index";
import { describeFault } from "#shared/base/errors";
import type { Command } from "../command.js";
import type { Context } from "../context.js";

export function describe(command: Command): Command {
  return command.description("Check and compile the profile; other commands do so by themselves when it has changed");
}

export async function run(context: Context): Promise<void> {
  const started = performance.now();
  const trained = await context.train(true);
  const { graph, grammar } = trained;
  for (const notice of await integrationNotices(trained)) context.log.warn(describeFault(notice));
  const seconds = ((performance.now() - started) / 1000).toFixed(3);
  context.log.info(
    `Training completed in ${seconds} second(s): ${graph.starts.size} intent(s), ${grammar.pronunciations.length} word(s)`,
  );
}
