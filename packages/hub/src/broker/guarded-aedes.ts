import { Aedes, type Client } from "aedes";
import type { Log } from "#shared/base/log";
import { matchTopic, topics } from "#shared/protocol/topics";
import { milliseconds, type Settings } from "#shared/settings/schema";
import type { BrokerAuth } from "./auth.js";
import { Expiry } from "./expiry.js";
import { mayPublish, mayReceive } from "./site-rights.js";

export const LOGIN_MS = 10_000;
const MOST_SATELLITE_SUBSCRIPTIONS = 100;

/** Creates an Aedes broker with Earshot's access rules, and with workarounds for Aedes's quirks. */
export async function guardedAedes(auth: BrokerAuth, settings: Settings, log: Log): Promise<Aedes> {
  const expiry = new Expiry(milliseconds(settings, "limits.command-age-seconds"));
  const subscriptionCounts = new WeakMap<Client, number>();
  /**
   * The sites of Earshot's own satellites. They ignore other rooms' messages, so the broker need not send those. With
   * many rooms, that saves most of its work.
   */
  const ownSatellites = new WeakMap<Client, string>();
  const aedes: Aedes = await Aedes.createBroker({
    // A client that has stopped reading blocks delivery to all others, until this timeout disconnects it.
    drainTimeout: 2000,
    connectTimeout: LOGIN_MS,
    preConnect(client, packet, done) {
      const [siteId] = matchTopic(topics.siteStatus("+"), packet.will?.topic ?? "") ?? [];
      if (siteId && packet.clientId.startsWith("earshot")) ownSatellites.set(client, siteId);
      auth.confine(packet);
      done(null, true);
    },
    authenticate: (client, name, given, done) => done(null, auth.admits(client, name, given)),
    authorizePublish(client, packet, done) {
      const siteId = auth.siteOf(client);
      if (siteId !== undefined && !mayPublish(siteId, packet)) {
        log.warn(
          `Closed the satellite ${siteId}, which may not publish this on ${packet.topic.slice(0, 200)}. Is its satellite.site ${siteId}?`,
          { event: "not-allowed", site_id: siteId },
        );
        return done(new Error("not allowed"));
      }
      // Aedes drops a message as a duplicate if a later one with the same brokerId has overtaken it. Messages with the
      // same QoS and retain flag stay in order, so each such group gets a brokerId of its own.
      Object.assign(packet, { brokerId: `${aedes.id}/${packet.qos}/${packet.retain}` });
      expiry.note(packet);
      done(packet.topic.startsWith("$SYS/") ? new Error("$SYS is the broker's own") : null);
    },
    authorizeSubscribe(client, subscription, done) {
      const count = (subscriptionCounts.get(client) ?? 0) + 1;
      subscriptionCounts.set(client, count);
      const isTooMany = auth.siteOf(client) !== undefined && count > MOST_SATELLITE_SUBSCRIPTIONS;
      // Aedes would grant a shared subscription, and never deliver on it.
      done(null, isTooMany || subscription.topic.startsWith("$share/") ? null : subscription);
    },
    authorizeForward(client, packet) {
      const siteId = auth.siteOf(client) ?? ownSatellites.get(client);
      return (siteId === undefined || mayReceive(siteId, packet)) && !expiry.isExpired(packet) ? packet : null;
    },
  });
  // Aedes watches its own heartbeat by the wall clock, and after a jump forward would publish the wills of live clients.
  Object.defineProperty((aedes as Aedes & { brokers: object }).brokers, aedes.id, {
    get: () => Number.POSITIVE_INFINITY,
    set() {},
    enumerable: true,
  });
  expiry.limitQueues(aedes);
  aedes.on("connectionError", (_client, error) => {
    const isVersion5 = error.message === "unacceptable protocol version";
    log.warn(
      isVersion5
        ? "Refused an MQTT 5 client: the embedded broker speaks 3.1.1. Use Mosquitto for it."
        : `Refused an MQTT client: ${error.message}`,
    );
  });
  return aedes;
}
