import { setTimeout as delay } from "node:timers/promises";
import mqtt from "mqtt";
import { z } from "zod";
import { problemsOfState } from "#hub/health/room-problems";
import { causeOf } from "#shared/base/errors";
import { silentLog } from "#shared/base/log";
import { routeToHub } from "#shared/mqtt/find-hub";
import { fixForLink, isLoopback, isRefusedLogin, type Target, withoutCredentials } from "#shared/mqtt/route";
import { messages, parseMessage } from "#shared/protocol/messages";
import { problemsShape } from "#shared/protocol/problem";
import { topics } from "#shared/protocol/topics";
import type { Profile } from "#shared/settings/profile";
import { type Finding, fault, faultOf, ok, warning } from "./finding.js";

/** Longer than the hub takes to publish a new problem. */
const LISTEN_MS = 1500;

/** Finds the broker and connects to it as a satellite would, but publishes nothing. */
export async function checkBroker(profile: Profile, signal: AbortSignal): Promise<Finding[]> {
  const { settings } = profile;
  const route = routeToHub(profile, silentLog);
  const first = await visit(await route.next(signal), profile);
  if (first.isThere || settings["mqtt.broker"]) return first.findings;
  const fix = 'If the hub belongs on this machine, start it with "earshot start".';
  if (!settings["mdns.enabled"]) return [warning("broker", "None runs on this machine, and none is named.", fix)];
  try {
    return (await visit(await route.next(signal), profile)).findings;
  } catch (error) {
    return [warning("broker", `None runs on this machine. ${causeOf(error)}.`, fix)];
  }
}

async function visit(target: Target, profile: Profile): Promise<{ isThere: boolean; findings: Finding[] }> {
  const address = withoutCredentials(target.url);
  const answers = ok("broker", `${address} answers.`);
  try {
    const retained = await retainedAt(target, profile.settings["satellite.site"]);
    return { isThere: true, findings: [answers, judgeLogin(target, profile), ...judgeHub(retained, profile)] };
  } catch (error) {
    const cause = causeOf(error);
    if (isRefusedLogin(cause)) {
      const fix = 'Check mqtt.username and mqtt.password. "earshot credentials add SITE" on the hub makes new ones.';
      return { isThere: true, findings: [answers, fault("credentials", "The broker refuses them.", fix)] };
    }
    const fix =
      fixForLink(cause) ?? "Check the address, its port and scheme, and that the broker is open to the network";
    return { isThere: false, findings: [fault("broker", `${address} cannot be reached: ${cause}.`, `${fix}.`)] };
  }
}

/** What the broker holds about the hub and this machine's room, by topic. A satellite's login gets only part of it. */
async function retainedAt({ url, options }: Target, site: string): Promise<Map<string, Buffer>> {
  const client = mqtt.connect(url, { ...options, reconnectPeriod: 0, connectTimeout: 5000 });
  const wanted = [topics.hubStatus, topics.hubHealth, topics.siteState(site), topics.siteStatus(site)];
  const retained = new Map<string, Buffer>();
  try {
    await new Promise((resolve, reject) => {
      client.stream.on("error", reject);
      client.on("error", reject).on("close", () => reject(new Error("it closed the connection")));
      client.on("message", (topic, payload) => retained.set(topic, payload));
      client.on("connect", () => client.subscribe(wanted, () => {}) && delay(LISTEN_MS).then(resolve));
    });
    return retained;
  } finally {
    client.end(true);
  }
}

function judgeHub(retained: Map<string, Buffer>, { settings }: Profile): Finding[] {
  const isOnline = (topic: string): boolean => retained.get(topic)?.toString() === "online";
  if (!isOnline(topics.hubStatus))
    return [warning("hub", "No hub is online on that broker.", 'Start "earshot hub" with it.')];
  const health = retained.get(topics.hubHealth);
  if (health?.length) {
    const { problems } = parseMessage(z.object({ problems: problemsShape }), health, health.length);
    const rooms = problems.some(({ site }) => site !== undefined) ? [] : [ok("rooms", "None is deaf or offline.")];
    return [ok("hub", "It is online."), ...problems.map(faultOf), ...rooms];
  }
  const site = settings["satellite.site"];
  const state = isOnline(topics.siteStatus(site)) && retained.get(topics.siteState(site));
  const own = state ? problemsOfState(site, parseMessage(messages.siteState, state, state.length)) : [];
  return [ok("hub", "It is online. For the other rooms, run this on its machine."), ...own.map(faultOf)];
}

function judgeLogin({ url }: Target, { settings }: Profile): Finding {
  const { protocol, hostname, username } = new URL(url);
  const isExposed = !isLoopback(hostname) && !/s:$/.test(protocol);
  const hasLogin = settings["mqtt.username"] !== undefined || username !== "";
  const fix = "Give the broker passwords and TLS: see docs/security.md.";
  if (!hasLogin && !isLoopback(hostname)) return warning("credentials", "The broker lets anyone in.", fix);
  if (isExposed) return warning("credentials", "They are accepted, but cross the network unencrypted.", fix);
  return ok("credentials", hasLogin ? "They are accepted." : "None are needed on this machine.");
}
