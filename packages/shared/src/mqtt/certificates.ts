import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { causeOf, SettingsError } from "../base/errors.js";
import { decodeText } from "../base/text-file.js";
import type { Profile } from "../settings/profile.js";

type PemKey = `mqtt.tls.${"ca" | "certificate" | "key"}`;

/** Reads a TLS setting, which holds either PEM text or the path of a PEM file. */
export function pemOf({ directory, settings }: Profile, key: PemKey): string | undefined {
  const value = settings[key];
  if (value === undefined) return undefined;
  const file = resolve(directory, value);
  try {
    const text = value.includes("-----BEGIN") ? value : decodeText(readFileSync(file));
    // Rebuild each block, because pasting often indents or joins its lines.
    const blocks = [...text.matchAll(/(-----BEGIN [A-Z ]+-----)([^-]*)(-----END [A-Z ]+-----)/g)];
    if (blocks.length === 0) throw new Error("it is not in PEM format");
    return blocks.map(([, begin, body, end]) => `${[begin, ...body.trim().split(/\s+/), end].join("\n")}\n`).join("");
  } catch (error) {
    throw new SettingsError(
      `${key} cannot be read${value.includes("-----") ? "" : ` from ${file}`}: ${causeOf(error)}.`,
    );
  }
}

export function certificatesOf(profile: Profile, key: Exclude<PemKey, "mqtt.tls.key">): X509Certificate[] {
  const pem = pemOf(profile, key);
  if (pem === undefined) return [];
  try {
    const blocks = pem.match(/-----BEGIN CERTIFICATE[^-]*-----[^-]*-----END CERTIFICATE-----/g) ?? [pem];
    return blocks.map((block) => new X509Certificate(block));
  } catch {
    throw new SettingsError(`${key} is not a whole certificate.`);
  }
}
