import { unwatchFile, watchFile } from "node:fs";
import type { Client, ConnectPacket } from "aedes";
import { causeOf, SettingsError } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import type { Profile } from "#shared/settings/profile";
import { checkOpening, isSameSecret } from "../net/bind.js";
import { credentialsFile, fitsHash, type Hashes, type HashFile } from "./credentials.js";

const POLL_MS = 500;

/** Decides who gets into the embedded broker, and as which site. It follows the file of credentials. */
export class BrokerAuth {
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

  /** Undefined for a client that may do anything. It still holds for the will of one that has gone. */
  siteOf(client: Client | null): string | undefined {
    return client ? this.sites.get(client) : undefined;
  }

  /** A satellite cannot take over the session of another client, nor have messages kept for it. */
  confine(packet: ConnectPacket): void {
    if (!this.hashFor(packet.username)) return;
    packet.clientId &&= `${packet.username}/${packet.clientId}`;
    // MQTT 3.1 would refuse the longer id.
    Object.assign(packet, { clean: true, protocolVersion: Math.max(4, packet.protocolVersion ?? 4) });
  }

  admits(client: Client, name = "", given: string | Readonly<Buffer> = ""): boolean {
    const { "mqtt.username": username, "mqtt.password": password } = this.profile.settings;
    const hash = this.hashFor(name);
    if (!hash) return password === undefined || (name === username && isSameSecret(given, password));
    if (!fitsHash(given, hash)) return false;
    this.sites.set(client, name);
    this.satellites.set(client, { siteId: name, hash });
    client.conn.once("close", () => this.satellites.delete(client));
    return true;
  }

  close(): void {
    unwatchFile(this.file.path, this.reread);
  }

  private hashFor(name = ""): string | undefined {
    return name === this.profile.settings["mqtt.username"] ? undefined : this.hashes.get(name);
  }

  private readonly reread = (): void => {
    try {
      this.hashes = this.file.read();
    } catch (error) {
      this.log.warn(causeOf(error));
    }
    for (const [client, { siteId, hash }] of this.satellites) {
      if (this.hashes.get(siteId) === hash) continue;
      this.log.info(`Closed the satellite ${siteId}, whose credentials were revoked.`);
      client.conn.destroy();
    }
  };
}
