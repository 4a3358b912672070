import { createServer, type Socket } from "node:net";
import { causeOf, SettingsError } from "#shared/base/errors";
import { announce } from "#shared/mqtt/mdns";
import { isLoopback } from "#shared/mqtt/route";
import { listen, reachableAt } from "../../net/bind.js";
import { encodeEvent, readEvents } from "../../net/wyoming-events.js";
import type { HomeAssistant } from "../home-assistant/home-assistant.js";
import type { RunningIntegration } from "../integration.js";
import { allowedAddresses } from "./allowed.js";
import { type WyomingParts, WyomingServices } from "./services.js";

const IDLE_MS = 120_000;
/** Each may hold a whole command in memory. */
const MOST_CONNECTIONS = 100;

/** The TCP server for Wyoming, the protocol of Home Assistant's voice services. */
export async function serveWyoming(parts: WyomingParts, homeAssistant?: HomeAssistant): Promise<RunningIntegration> {
  const { settings, log } = parts;
  const host = settings["wyoming.bind"];
  if (!isLoopback(host) && settings["wyoming.allow"].length === 0)
    throw new SettingsError(
      `wyoming.bind ${host} opens a service that has no passwords. List who may use it in wyoming.allow.`,
    );
  const isAllowed = allowedAddresses(settings["wyoming.allow"]);
  const services = new WyomingServices(parts, homeAssistant);
  const sockets = new Set<Socket>();

  const serve = async (socket: Socket): Promise<void> => {
    const send = (type: string, data: object): void => {
      if (socket.writableLength > settings["limits.json-bytes"]) socket.destroy();
      else socket.write(encodeEvent(type, data));
    };
    const client = services.open(send, socket.remoteAddress);
    try {
      for await (const event of readEvents(socket.iterator({ destroyOnReturn: false }), settings["limits.json-bytes"]))
        await client.handle(event);
    } catch (error) {
      if (socket.destroyed) return;
      log.warn(`Closed a Wyoming client: ${causeOf(error)}`);
      send("error", { text: causeOf(error), code: "bad-request" });
    } finally {
      client.close();
      socket.resume().end();
    }
  };
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
    socket.on("error", () => {}).setTimeout(IDLE_MS, () => socket.destroy());
    if (!isAllowed(socket.remoteAddress)) {
      log.warn(`Refused the Wyoming client ${socket.remoteAddress}, which is not in wyoming.allow.`);
      socket.destroy();
      return;
    }
    sockets.add(socket.on("close", () => sockets.delete(socket)));
    void serve(socket);
  });
  const limit = { log, most: Math.min(MOST_CONNECTIONS, settings["limits.connections"]) };
  const port = await listen(server, {
    host,
    port: settings["wyoming.port"],
    fix: "Choose another with wyoming.port",
    limit,
  });
  const announcement = isLoopback(host) ? undefined : await announce({ type: "wyoming", port }, settings, log);
  return {
    address: { url: `tcp://${reachableAt(host, port)}`, clients: "Wyoming clients" },
    async close() {
      server.close();
      for (const socket of sockets) socket.destroy();
      await Promise.all([announcement?.close(), services.close()]);
    },
  };
}
