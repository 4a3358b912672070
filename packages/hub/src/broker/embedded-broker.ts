import { createServer, type Server, type Socket } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { causeOf, SettingsError } from "#shared/base/errors";
import { type Log, rateLimitedLog } from "#shared/base/log";
import { pemOf } from "#shared/mqtt/certificates";
import type { Offer } from "#shared/mqtt/mdns";
import { isLoopback } from "#shared/mqtt/route";
import type { Problem } from "#shared/protocol/problem";
import type { Profile } from "#shared/settings/profile";
import { listen, reachableAt } from "../net/bind.js";
import { BrokerAuth } from "./auth.js";
import { guardedAedes, LOGIN_MS } from "./guarded-aedes.js";
import { PacketLimit } from "./packet-limit.js";

/** The size limit of a client's first packet, which the broker must buffer before the client is authenticated. */
const LOGIN_BYTES = 64 * 1024;

export interface Broker {
  /** Where a client on this machine reaches it. */
  url: string;
  tlsUrl?: string;
  /** The mDNS record to announce. Undefined if the broker listens on loopback only. */
  offer?: Offer;
  problems(): Problem[];
  close(): Promise<void>;
}

/** Starts the embedded MQTT broker on its plain port and, if there is a certificate, on its TLS port. */
export async function startBroker(profile: Profile, anyLog: Log): Promise<Broker> {
  const { settings } = profile;
  const log = rateLimitedLog(anyLog);
  const tls = tlsServerFor(profile, log);
  const auth = new BrokerAuth(profile, log);
  const aedes = await guardedAedes(auth, settings, log);
  const [servers, sockets]: [Server[], Set<Socket>] = [[], new Set()];

  const serve = (socket: Socket): void => {
    const limit = new PacketLimit(settings["limits.packet-bytes"], LOGIN_BYTES);
    aedes.handle(socket);
    socket.on("data", (chunk: Buffer) => {
      if (limit.allows(chunk)) return;
      log.warn(`Closed an MQTT client that sent a packet over ${limit.description}.`);
      socket.destroy();
    });
  };
  const open = (server: Server, host: string, port: number, fix: string): Promise<number> => {
    servers.push(server);
    server.on("connection", (socket) => sockets.add(socket.on("close", () => sockets.delete(socket))));
    return listen(server, { host, port, fix, limit: { most: settings["limits.connections"], log } });
  };
  const close = async (): Promise<void> => {
    auth.close();
    for (const server of servers) server.close();
    await new Promise<void>((resolve) => aedes.close(resolve));
    for (const socket of sockets) socket.destroy();
  };

  try {
    const host = settings["mqtt.bind"];
    const plainHost = tls && settings["mqtt.tls.required"] ? "127.0.0.1" : host;
    const port = await open(
      createServer({ noDelay: true }, serve),
      plainHost,
      settings["mqtt.port"],
      "If that is your MQTT broker, use it with --broker mqtt://localhost; else choose another port with --mqtt-port",
    );
    const tlsPort =
      tls &&
      (await open(
        tls.on("secureConnection", serve),
        host,
        settings["mqtt.tls.port"],
        "Choose another with mqtt.tls.port",
      ));
    return {
      url: `mqtt://${reachableAt(plainHost, port)}`,
      tlsUrl: tlsPort ? `mqtts://${reachableAt(host, tlsPort)}` : undefined,
      offer: isLoopback(host) ? undefined : { type: "earshot", port: tlsPort ?? port, txt: { tls: tls ? "1" : "0" } },
      problems: () => auth.problems,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

function tlsServerFor(profile: Profile, log: Log): Server | undefined {
  const [cert, key] = [pemOf(profile, "mqtt.tls.certificate"), pemOf(profile, "mqtt.tls.key")];
  if (cert === undefined && key === undefined) return undefined;
  if (cert === undefined || key === undefined)
    throw new SettingsError("TLS needs both mqtt.tls.certificate and mqtt.tls.key.");
  try {
    const server = createTlsServer({ cert, key, noDelay: true, handshakeTimeout: LOGIN_MS });
    return server.on("tlsClientError", (error, socket) => {
      log.warn(`A client failed to set up TLS: ${(error as { reason?: string }).reason ?? causeOf(error)}.`);
      socket.destroy();
    });
  } catch (error) {
    throw new SettingsError(`mqtt.tls.certificate and mqtt.tls.key cannot be used together: ${causeOf(error)}.`);
  }
}
