import { NetworkError } from "../base/errors.js";
import type { Log } from "../base/log.js";
import type { Profile } from "../settings/profile.js";
import { certificatesOf } from "./certificates.js";
import { type FoundOffer, findOffers } from "./mdns.js";
import { fixedRoute, type Route, type Target, targetFor } from "./route.js";

const SEARCH_MS = 1200;

/** Chooses the broker: `mqtt.broker` if set, else the one on this machine, else one that a hub announces over mDNS. */
export function routeToHub(profile: Profile, log: Log): Route {
  const { settings } = profile;
  const named = settings["mqtt.broker"];
  const local = `mqtt://127.0.0.1:${settings["mqtt.port"]}`;
  if (named !== undefined || !settings["mdns.enabled"]) return fixedRoute(named ?? local, profile);

  const trusted = certificatesOf(profile, "mqtt.tls.ca");
  const needsTrust = trusted.length > 0 || (settings["mqtt.password"] ?? settings["mqtt.username"]) !== undefined;
  const localTarget = targetFor(local, profile, []);
  let waiting = [localTarget];
  let last: Target | undefined;
  let isSettled = false;

  /**
   * Anyone can announce a broker, so credentials go to one only over TLS with `mqtt.tls.ca`. The name to verify is
   * always in .local, for which no public authority issues certificates.
   */
  const targetOf = (offer: FoundOffer): Target[] => {
    const url = brokerOf(offer);
    if (needsTrust && !(trusted.length > 0 && /^(mqtts|wss):/.test(url))) return [];
    const name = [new URL(url).hostname, offer.host].find((each) => each.endsWith(".local")) ?? "earshot.local";
    return [targetFor(url, profile, trusted, name)];
  };

  return {
    async next(signal) {
      if (isSettled) return localTarget;
      if (waiting.length === 0) {
        const offers = await findOffers("earshot", SEARCH_MS, log, signal);
        waiting = [...offers.flatMap(targetOf), localTarget];
        if (waiting.length === 1) throw new NetworkError(whyNone(offers));
      }
      last = waiting.shift() ?? localTarget;
      return last;
    },
    confirm() {
      // Once the local broker has accepted a connection, stay with it, so that another hub cannot take over during a
      // restart.
      isSettled = last === localTarget;
      waiting = last ? [last] : [];
    },
  };
}

/** The broker's URL in an offer. A hub that uses an external broker gives that URL in its TXT record. */
function brokerOf({ address, port, txt }: FoundOffer): string {
  const named = String(txt?.broker);
  if (/^(mqtts?|wss?):\/\/[\w.:[\]/-]+$/.test(named) && URL.canParse(named)) return named;
  return `${txt?.tls === "1" ? "mqtts" : "mqtt"}://${address}:${port}`;
}

function whyNone([offer]: FoundOffer[]): string {
  return offer
    ? `A hub offers ${brokerOf(offer)}, but nothing proves that it is yours, so it gets no credentials. Name it with --broker, or give it TLS and set mqtt.tls.ca`
    : "No hub is announced on this network. Open the hub's broker with mqtt.bind, or name it with --broker";
}
