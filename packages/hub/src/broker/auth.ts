import { unwatchFile, watchFile } from "node:fs";
import type { Socket } from "node:net";
import type { Client, ConnectPacket } from "aedes";
import { causeOf, SettingsError } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import type { Problem } from "#shared/protocol/problem";
import type { Profile } from "#shared/settings/profile";
import { checkOpening, isSameSecret } from "../net/bind.js";
import { credentialsFile, fitsHash, type Hashes, type HashFile } from "./credentials.js";

const POLL_MS = 500;

/**
 * Authenticates clients of the embedded broker, and knows each one's site. It watches the credentials file, and
 * disconnects a satellite whose credentials are revoked.
 */
export class BrokerAuth {
  problems: Problem[] = [];
  private readonly file: HashFile;
  private readonly satellites = new Map<Client, { siteId: string; hash: string }>();
  private readonly sites = new WeakMap<Client, string>();
  private hashes: Hashes = new Map();

  constructor(
    private readonly profile: Profile,
    private readonly log: Log,
  ) {
    const { "mqtt.username": username, "mqtt.password": password } = profile.settings;
    if (password !== undefined && username === undefined)
      throw new SettingsError("mqtt.password is set without mqtt.username. MQTT needs both.");
    checkOpening("mqtt", profile.settings, password !== undefined);
    this.file = credentialsFile(profile);
    this.reread();
    watchFile(this.file.path, { interval: POLL_MS, persistent: false }, this.reread);
  }

  /**
   * The site that a client is restricted to, if any. It outlives the connection, so that the last will is checked too.
   */
  siteOf(client: Client | null): string | undefined {
    return client ? this.sites.get(client) : undefined;
  }

  /**
   * Rewrites a satellite's CONNECT: a prefixed id cannot take over another's session, and a clean one queues nothing.
   */
  confine(packet: ConnectPacket): void {
    if (!this.hashFor(packet.username)) return;
    packet.clientId &&= `${packet.username}/${packet.clientId}`;
    // Treat the client as MQTT 3.1.1 at least, because 3.1 limits an id to 23 characters.
    Object.assign(packet, { clean: true, protocolVersion: Math.max(4, packet.protocolVersion ?? 4) });
  }

  admits(client: Client, name = "", given: string | Readonly<Buffer> = ""): boolean {
    if (this.logIn(client, name, given)) return true;
    const address = (client.conn as Partial<Socket>).remoteAddress;
    this.log.warn(`Wrong MQTT login from ${address}.`, { event: "wrong-password", address });
    return false;
  }

  close(): void {
    unwatchFile(this.file.path, this.reread);
  }

  private logIn(client: Client, name: string, given: string | Readonly<Buffer>): boolean {
    const { "mqtt.username": username, "mqtt.password": password } = this.profile.settings;
    const hash = this.hashFor(name);
    if (!hash) return password === undefined || (name === username && isSameSecret(given, password));
    if (!fitsHash(given, hash)) return false;
    this.sites.set(client, name);
    this.satellites.set(client, { siteId: name, hash });
    client.conn.once("close", () => this.satellites.delete(client));
    return true;
  }

  private hashFor(name = ""): string | undefined {
    return name === this.profile.settings["mqtt.username"] ? undefined : this.hashes.get(name);
  }

  private readonly reread = (): void => {
    try {
      this.hashes = this.file.read();
      this.problems = [];
    } catch (error) {
      const [detail, ...fix] = causeOf(error).split(/(?<=\.) (?=[A-Z])/);
      this.problems = [{ kind: "credentials", detail, fix: fix.join(" ") }];
      this.log.warn(causeOf(error));
    }
    for (const [client, { siteId, hash }] of this.satellites) {
      if (this.hashes.get(siteId) === hash) continue;
      this.log.info(`Closed the satellite ${siteId}, whose credentials were revoked.`);
      client.conn.destroy();
    }
  };
}
