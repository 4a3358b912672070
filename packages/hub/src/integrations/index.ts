import type { Fault } from "#shared/base/errors";
import type { TrainedSentences } from "../sentences/trained.js";
import type { Integration } from "./integration.js";

/** One line for each. They start in this order, and the first whose skill takes an intent gets it. */
export async function loadIntegrations(): Promise<Integration[]> {
  const modules = await Promise.all([
    import("./presence/index.js"),
    import("./timers/index.js"),
    import("./apps/index.js"),
    import("./home-assistant/index.js"),
    import("./mqtt-discovery/index.js"),
    import("./wyoming/index.js"),
  ]);
  return modules.map((module) => module.default);
}

export async function integrationNotices(trained: TrainedSentences): Promise<Fault[]> {
  return (await loadIntegrations()).flatMap((integration) => integration.notices?.(trained) ?? []);
}
