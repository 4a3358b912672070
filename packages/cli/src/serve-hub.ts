import { describeEngine } from "#hub/asr/engines/choice";
import { type Hub, startHub } from "#hub/hub";
import type { TrainedProfile } from "#hub/profile/training";
import { type Log, rateLimitedLog } from "#shared/base/log";
import { feedWatchdog } from "#shared/base/watchdog";
import { withoutCredentials } from "#shared/mqtt/route";
import { printJson } from "./streams.js";

/** Runs a hub for as long as `use` takes. Its intents go to stdout, and what it rejects to the log. */
export async function serveHub(
  trained: TrainedProfile,
  log: Log,
  signal: AbortSignal,
  use: (hub: Hub) => Promise<unknown>,
): Promise<void> {
  const hub = await startHub(trained, log);
  hub.on("intent", printJson);
  const rationed = rateLimitedLog(log);
  hub.on("rejected", ({ site_id, reason, text, confidence }) => {
    rationed.info(
      `Not acted on (${reason}) at ${site_id}${text ? `: "${text}", with confidence ${confidence}` : ""}.`,
      { event: "rejected", site_id, reason, confidence },
    );
  });
  feedWatchdog(log);
  try {
    await hub.whenOnline(signal);
    const { engine } = hub;
    log.info(`${describeEngine(engine)}${engine.fix ? ` ${engine.fix}.` : ""}`);
    if (hub.pageUrl) log.info(`The hub's health is at ${hub.pageUrl}/health and its page at ${hub.pageUrl}/`);
    if (hub.brokerTlsUrl) log.info(`The broker takes TLS on ${hub.brokerTlsUrl}`);
    for (const { clients, url } of hub.addresses.values()) log.info(`${clients} can connect to ${url}`);
    log.info(`The hub is ready on ${withoutCredentials(hub.brokerUrl)}, with ${hub.intentCount} intents.`);
    await use(hub);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await hub.stop();
  }
}
