import { createHash, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import type { AddressInfo, Server } from "node:net";
import { causeOf, errorCode, NetworkError, SettingsError } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import { isLoopback } from "#shared/mqtt/route";
import type { Profile } from "#shared/settings/profile";
import type { SettingKey, Settings } from "#shared/settings/schema";

class PortTaken extends NetworkError {}

type SectionOf<Key> = Key extends `${infer Section}.allow-anonymous` ? Section : never;
/** A section of the settings that describes an HTTP or WebSocket server. */
export type WebListener = Exclude<SectionOf<SettingKey>, "mqtt">;

export interface Opening {
  host: string;
  port: number;
  /** What to tell the user if the port is taken. */
  fix: string;
  limit?: { most: number; log: Log };
}

/** Returns the port, which is a free one if 0 was asked for. */
export async function listen(server: Server, { host, port, fix, limit }: Opening): Promise<number> {
  if (limit) {
    server.maxConnections = limit.most;
    server.on("drop", () =>
      limit.log.warn(`Refused a connection: ${limit.most} are open on its port (limits.connections).`),
    );
  }
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    if (errorCode(error) === "EADDRINUSE") throw new PortTaken(`Port ${port} is already in use. ${fix}.`);
    throw new NetworkError(`Cannot listen on ${host}, port ${port}: ${causeOf(error)}.`);
  }
  return (server.address() as AddressInfo).port;
}

/** Returns host and port. If a default port is taken it only warns, so that the hub still takes commands. */
export async function listenIfFree(
  server: Server,
  name: WebListener,
  { settings, places }: Profile,
  log: Log,
): Promise<string | undefined> {
  const host = settings[`${name}.bind`];
  try {
    const limit = { most: settings["limits.connections"], log };
    const fix = `Choose another with ${name}.port`;
    return reachableAt(host, await listen(server, { host, port: settings[`${name}.port`], fix, limit }));
  } catch (error) {
    if (!(error instanceof PortTaken) || places[`${name}.port`]) throw error;
    log.warn(`${error.message} Going on without it.`);
    return undefined;
  }
}

/** Where a client on this machine finds a listener. */
export function reachableAt(host: string, port: number): string {
  const reachable = ["0.0.0.0", "::"].includes(host) ? "127.0.0.1" : host;
  return `${reachable.includes(":") ? `[${reachable}]` : reachable}:${port}`;
}

/** A listener that is opened to the network needs credentials, unless the user has allowed anonymous clients. */
export function checkOpening(name: "mqtt" | WebListener, settings: Settings, hasCredentials: boolean): void {
  const host = settings[`${name}.bind`];
  if (isLoopback(host) || hasCredentials || settings[`${name}.allow-anonymous`]) return;
  const credentials = name === "mqtt" ? "mqtt.username and mqtt.password" : `${name}.password`;
  throw new SettingsError(
    `${name}.bind ${host} opens your house to the whole network. Set ${credentials}, or ${name}.allow-anonymous to true.`,
  );
}

/** Compares in constant time, so that the timing gives nothing away. */
export function isSameSecret(given: string | Readonly<Buffer>, own: string): boolean {
  const [a, b] = [given, own].map((secret) => createHash("sha256").update(secret).digest());
  return timingSafeEqual(a, b);
}
