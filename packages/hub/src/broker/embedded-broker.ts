import { createServer, type Socket } from "node:net";
import { Aedes } from "aedes";
import { EarshotError } from "#shared/faults";
import { type Log, withoutFloods } from "#shared/log";
import type { Settings } from "#shared/settings/schema";
import { checkOpening, isSameSecret, listen, reachableAt } from "../listen.js";
import { PacketLimit } from "./packet-limit.js";

export interface Broker {
  /** Where a client on this machine reaches it. */
  url: string;
  close(): Promise<void>;
}

export async function startBroker(settings: Settings, anyLog: Log): Promise<Broker> {
  const log = withoutFloods(anyLog);
  const host = settings["mqtt.bind"];
  const password = settings["mqtt.password"];
  if (password !== undefined && settings["mqtt.username"] === undefined) {
    throw new EarshotError("mqtt.password is set without mqtt.username. MQTT needs both.");
  }
  checkOpening("mqtt", settings, password !== undefined);
  const aedes = await Aedes.createBroker({
    // Until then, one client that has stopped reading holds up all others.
    drainTimeout: 2000,
    authenticate(_client, name, given, done) {
      const isKnown = name === settings["mqtt.username"] && isSameSecret(given ?? "", password ?? "");
      done(null, password === undefined || isKnown);
    },
    authorizePublish(_client, packet, done) {
      // Aedes takes a message that another has overtaken for a duplicate, and drops it. Messages of one
      // kind keep their order, so each kind is counted as if it came from a broker of its own.
      Object.assign(packet, { brokerId: `${aedes.id}/${packet.qos}/${packet.retain}` });
      done(packet.topic.startsWith("$SYS/") ? new Error("$SYS is the broker's own") : null);
    },
  });
  aedes.on("connectionError", (_client, error) => {
    const isVersion5 = error.message === "unacceptable protocol version";
    log.warn(
      isVersion5
        ? "Refused an MQTT 5 client: the embedded broker speaks 3.1.1. Use Mosquitto for it."
        : `Refused an MQTT client: ${error.message}`,
    );
  });

  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    const limitBytes = settings["limits.packet-bytes"];
    const limit = new PacketLimit(limitBytes);
    sockets.add(socket.on("close", () => sockets.delete(socket)));
    aedes.handle(socket);
    socket.on("data", (chunk: Buffer) => {
      if (limit.allows(chunk)) return;
      log.warn(`Closed an MQTT client that sent a packet over ${limitBytes} bytes (limits.packet-bytes).`);
      socket.destroy();
    });
  });
  const close = async (): Promise<void> => {
    server.close();
    await new Promise<void>((resolve) => aedes.close(resolve));
    for (const socket of sockets) socket.destroy();
  };
  try {
    const fix =
      "If that is your MQTT broker, use it with --broker mqtt://localhost; else choose another port with --mqtt-port";
    const port = await listen(server, {
      host,
      port: settings["mqtt.port"],
      fix,
      limit: { most: settings["limits.connections"], log },
    });
    return { url: `mqtt://${reachableAt(host, port)}`, close };
  } catch (error) {
    await close();
    throw error;
  }
}
