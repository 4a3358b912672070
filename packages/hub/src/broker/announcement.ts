import type { Offer } from "#shared/mqtt/mdns";
import { isLoopback } from "#shared/mqtt/route";

const USUAL_PORTS: Record<string, number> = { "mqtt:": 1883, "mqtts:": 8883, "ws:": 80, "wss:": 443 };

/** The mDNS record that points satellites to an external broker. Undefined if the broker's address is loopback. */
export function offerOf(brokerUrl: string): Offer | undefined {
  const { protocol, host, hostname, port, pathname } = new URL(brokerUrl);
  if (isLoopback(hostname)) return undefined;
  return {
    type: "earshot",
    port: Number(port) || USUAL_PORTS[protocol],
    txt: { broker: `${protocol}//${host}${pathname}` },
  };
}
