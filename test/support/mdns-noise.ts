// Only for a network namespace of the tests' own. It sends damaged copies of a hub's real answer while it seeks that hub.
import { createSocket } from "node:dgram";
import { on, once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import fc from "fast-check";
import { silentLog } from "#shared/base/log";
import { findOffers } from "#shared/mqtt/mdns";
import { damaged } from "./hostile.js";

const [GROUP, PORT] = ["224.0.0.251", 5353];
const QUERY = Buffer.from("\0\0\0\0\0\x01\0\0\0\0\0\0\x08_earshot\x04_tcp\x05local\0\0\x0c\0\x01", "latin1");

const socket = createSocket({ type: "udp4", reuseAddr: true });
await once(socket.bind(PORT), "listening");
socket.addMembership(GROUP);
socket.send(QUERY, PORT, GROUP);
for await (const [answer] of on(socket, "message")) {
  if (answer.equals(QUERY)) continue;
  const stop = new AbortController();
  const seeking = findOffers("earshot", 60_000, silentLog, stop.signal);
  await delay(300);
  for (const bytes of fc.sample(fc.oneof(damaged(answer), damaged(QUERY)), { seed: 2026, numRuns: 1000 })) {
    socket.send(bytes, PORT, GROUP);
    await delay(1);
  }
  stop.abort();
  await seeking;
  break;
}
socket.close();
