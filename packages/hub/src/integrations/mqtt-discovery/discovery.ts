import { topics } from "#shared/protocol/topics";
import { ownOrEnglish } from "../home-assistant/language-data.js";
import type { Services } from "../integration.js";
import { deviceConfig, deviceIdOf } from "./device.js";

type Parts = Pick<Services, "settings" | "connection" | "vocabulary" | "sites" | "events">;

/** Home Assistant shows a longer state of a sensor as "unknown". */
const LONGEST_STATE = 255;
/** Wait for both a site's status and its state, because Home Assistant takes the area from the first message only. */
const SETTLE_MS = 200;

/** Shows each site to Home Assistant as a device. */
export function serveDiscovery({ connection, sites, vocabulary, settings, events }: Parts): { close(): void } {
  const labels = ownOrEnglish(settings["language.code"], "labels");
  const prefix = settings["home-assistant.discovery-prefix"];
  const topicOf = (deviceId: string): string => `${prefix}/device/${deviceId}/config`;
  const published = new Map<string, string>();
  const changed = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  const publishChanged = (): void => {
    timer = undefined;
    const intents = [...vocabulary.trained.graph.starts.keys()];
    for (const id of [...changed].filter((each) => sites.get(each))) {
      const source = JSON.stringify([sites.roomOf(id), intents]);
      if (published.get(id) !== source)
        connection.publishState(topicOf(deviceIdOf(id)), deviceConfig(id, sites.roomOf(id), intents, labels));
      published.set(id, source);
    }
    changed.clear();
  };
  const note = (ids: string[]): void => {
    for (const id of ids) changed.add(id);
    timer ??= setTimeout(publishChanged, SETTLE_MS);
  };
  const noteAll = (): void => note(sites.all.map(({ id }) => id));
  const publishAnew = (): void => {
    published.clear();
    noteAll();
  };

  sites.on("change", ({ id }) => note([id]));
  sites.on("removed", (id) => {
    published.delete(id);
    connection.publishState(topicOf(deviceIdOf(id)), "");
  });
  vocabulary.on("change", noteAll);
  connection.on("up", publishAnew);
  connection.onBytes(`${prefix}/status`, (status) => {
    if (status.toString() === "online") publishAnew();
  });
  // Home Assistant empties this when its user deletes the device.
  connection.onBytes(topicOf("+"), (config, [deviceId]) => {
    const site = config.length === 0 && sites.all.find(({ id }) => deviceIdOf(id) === deviceId);
    if (site && (!site.isOnline || site.state.simple)) sites.remove(site.id);
  });
  events.on("intent", ({ intent, text, slots, room, site_id, session_id }) => {
    const event = {
      event_type: intent.name,
      text: [...text].slice(0, LONGEST_STATE).join(""),
      slots,
      room,
      session_id,
    };
    if (sites.get(site_id))
      connection.publish(topics.siteEvent(site_id), { ...event, confidence: intent.confidence }, 1);
  });
  noteAll();
  return { close: () => clearTimeout(timer) };
}
