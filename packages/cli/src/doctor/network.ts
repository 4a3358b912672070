import { setTimeout as delay } from "node:timers/promises";
import mqtt from "mqtt";
import { RestApi } from "#hub/integrations/home-assistant/rest";
import { causeOf } from "#shared/base/errors";
import { silentLog } from "#shared/base/log";
import { routeToHub } from "#shared/mqtt/find-hub";
import { fixForLink, isLoopback, isRefusedLogin, type Target, withoutCredentials } from "#shared/mqtt/route";
import { topics } from "#shared/protocol/topics";
import type { Profile } from "#shared/settings/profile";
import { type Finding, fault, ok, warning } from "./finding.js";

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
    const status = await hubStatusAt(target);
    const hub =
      status === "online"
        ? ok("hub", "It is online.")
        : warning("hub", "No hub is online on that broker.", 'Start "earshot hub" with it.');
    return { isThere: true, findings: [answers, judgeLogin(target, profile), hub] };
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

async function hubStatusAt({ url, options }: Target): Promise<string | undefined> {
  const client = mqtt.connect(url, { ...options, reconnectPeriod: 0, connectTimeout: 5000 });
  try {
    return await new Promise((resolve, reject) => {
      client.stream.on("error", reject);
      client.on("error", reject).on("close", () => reject(new Error("it closed the connection")));
      client.on("message", (_, status) => resolve(status.toString()));
      client.on("connect", () => client.subscribe(topics.hubStatus) && delay(1000, undefined).then(resolve));
    });
  } finally {
    client.end(true);
  }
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

export async function checkHomeAssistant({ settings }: Profile): Promise<Finding[]> {
  const { "home-assistant.url": url, "home-assistant.token": token } = settings;
  if (url === undefined) return [];
  const fix = "Check home-assistant.url, and set home-assistant.token to an administrator's long-lived token.";
  if (token === undefined) return [fault("home-assistant", "There is no token.", fix)];
  return new RestApi({ url: new URL(url.replace(/\/*$/, "/")), token }, settings).ping().then(
    () => [ok("home-assistant", "It accepts the token.")],
    (error) => [fault("home-assistant", `${withoutCredentials(url)}: ${causeOf(error)}.`, fix)],
  );
}
