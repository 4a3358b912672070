import type { EventEmitter } from "node:events";
import { isIPv4 } from "node:net";
import { hostname, networkInterfaces } from "node:os";
import { setTimeout as delay } from "node:timers/promises";
import type { Bonjour, Service } from "bonjour-service";
import { causeOf } from "../base/errors.js";
import type { Log } from "../base/log.js";
import type { Settings } from "../settings/schema.js";

const ADDRESS_CHECK_MS = 5000;
const MOST_OFFERS = 8;

export interface Offer {
  type: "wyoming" | "earshot";
  port: number;
  txt?: Record<string, string>;
}

export interface FoundOffer extends Offer {
  address: string;
  host: string;
}

/** Imports the mDNS library on demand, because most satellites never need it. */
async function openMdns(log: Log): Promise<Bonjour> {
  const logError = (error: unknown): void => log.warn(`mDNS fails: ${causeOf(error)}`);
  const bonjour = new (await import("bonjour-service")).Bonjour({}, logError);
  // Without an error listener, a port that is in use would crash the process.
  (bonjour as unknown as { server: { mdns: EventEmitter } }).server.mdns.on("error", logError);
  return bonjour;
}

/** Announces a service over mDNS, and again whenever this machine's addresses change. */
export async function announce(
  offer: Offer,
  settings: Settings,
  log: Log,
): Promise<{ close(): Promise<void> } | undefined> {
  if (!settings["mdns.enabled"]) return undefined;
  const bonjour = await openMdns(log);
  const [machine] = hostname().split(".");
  const withdraw = (): Promise<void> => new Promise((resolve) => bonjour.unpublishAll(() => resolve()));
  let addresses = "";
  const refresh = (): void => {
    const now = JSON.stringify(networkInterfaces());
    if (now === addresses) return;
    addresses = now;
    void withdraw();
    // No probe: it prints name conflicts on stdout, which is reserved for intents.
    bonjour.publish({
      ...offer,
      name: `Earshot on ${machine}`,
      host: `${machine}.local`,
      probe: false,
      disableIPv6: true,
    });
  };
  refresh();
  const timer = setInterval(refresh, ADDRESS_CHECK_MS);
  return {
    async close() {
      clearInterval(timer);
      await withdraw();
      bonjour.destroy();
    },
  };
}

/** Browses mDNS for `waitMs`. The results are untrusted: anyone on the network can announce a service. */
export async function findOffers(
  type: Offer["type"],
  waitMs: number,
  log: Log,
  signal?: AbortSignal,
): Promise<FoundOffer[]> {
  const bonjour = await openMdns(log);
  const found: Service[] = [];
  bonjour.find({ type }, (service) => found.push(service));
  await delay(waitMs, undefined, { signal }).catch(() => {});
  bonjour.destroy();
  return found
    .slice(0, MOST_OFFERS)
    .flatMap(({ referer, host, port, txt }) =>
      referer && isIPv4(referer.address) ? { type, address: referer.address, host: String(host), port, txt } : [],
    );
}
