import type { X509Certificate } from "node:crypto";
import { type ConnectionOptions, checkServerIdentity } from "node:tls";
import type { IClientOptions } from "mqtt";
import { SettingsError } from "../base/errors.js";
import type { Profile } from "../settings/profile.js";
import { certificatesOf } from "./certificates.js";

/** A broker's URL, with the credentials and TLS options for it. */
export interface Target {
  url: string;
  options: IClientOptions & Pick<ConnectionOptions, "checkServerIdentity">;
}

/** Chooses the broker for each connection attempt. */
export interface Route {
  /** Throws if no broker is available at the moment. */
  next(signal: AbortSignal): Promise<Target>;
  /** Called when the last target has accepted the connection. */
  confirm?(): void;
}

/** A route to one broker. Throws if `mqtt.tls.ca` is set but the URL is remote and has no TLS. */
export function fixedRoute(url: string, profile: Profile): Route {
  const trusted = certificatesOf(profile, "mqtt.tls.ca");
  const { protocol, hostname } = new URL(url);
  if (trusted.length > 0 && !/^(mqtts|wss):/.test(protocol) && !isLoopback(hostname))
    throw new SettingsError(`mqtt.tls.ca is set, but ${withoutCredentials(url)} has no TLS. Write mqtts:// for it.`);
  const target = targetFor(url, profile, trusted);
  return { next: async () => target };
}

/**
 * Builds the connection options for a broker. The host name check is skipped if the broker's own certificate is in
 * `trusted`. Otherwise the certificate must match `name`, or the URL's host if there is none.
 */
export function targetFor(url: string, { settings }: Profile, trusted: X509Certificate[], name?: string): Target {
  const tls: Target["options"] = {
    ca: trusted.map(String),
    checkServerIdentity: (host, peer) =>
      trusted.some(({ raw }) => raw.equals(peer.raw)) ? undefined : checkServerIdentity(name ?? host, peer),
  };
  const credentials = { username: settings["mqtt.username"], password: settings["mqtt.password"] };
  return { url, options: { ...credentials, ...(trusted.length > 0 && tls) } };
}

export function isLoopback(host: string): boolean {
  return /^(localhost|\[?::1\]?|127(\.\d+){3})$/.test(host);
}

export function withoutCredentials(url: string): string {
  return url.replace(/\/\/.*@/, "//");
}

export function isRefusedLogin(fault: string): boolean {
  return /authorized|password/i.test(fault);
}

/** Advice for a connection error, or undefined if the user can only wait. */
export function fixForLink(fault: string): string | undefined {
  if (isRefusedLogin(fault)) return "Check mqtt.username and mqtt.password";
  if (/not yet valid|has expired/.test(fault)) return "Check this machine's clock, and the certificate's dates";
  return /cert/i.test(fault) ? "Give the broker's own certificate in mqtt.tls.ca" : undefined;
}
