import { randomBytes } from "node:crypto";
import { Argument } from "commander";
import { credentialsFile, type Hashes, hashOf, mosquittoFile } from "#hub/broker/credentials";
import { InputError } from "#shared/base/errors";
import { certificatesOf } from "#shared/mqtt/certificates";
import type { Profile } from "#shared/settings/profile";
import { settingsShape } from "#shared/settings/schema";
import { type Command, UsageError } from "../command.js";
import type { Context } from "../context.js";
import { whileLocked } from "../file-lock.js";
import { type SatelliteSettings, satelliteYaml } from "../satellite-yaml.js";
import { printJson } from "../streams.js";

export function describe(command: Command): Command {
  return command
    .description("Give a satellite its own password, and print its profile.yml; or revoke that")
    .addArgument(new Argument("<action>").choices(["add", "revoke", "list"]))
    .argument("[site]", "the satellite's id")
    .option("--yaml", "print the profile.yml with comments, for people to edit, in the place of one line of JSON")
    .option("--broker <url>", "the broker's address as the satellite reaches it; not needed with TLS")
    .option("--mosquitto <file>", "change Mosquitto's password file, in the place of the embedded broker's");
}

export async function run(
  context: Context,
  { mosquitto, broker, yaml }: { mosquitto?: string; broker?: string; yaml?: boolean },
  [action, site]: string[],
): Promise<void> {
  const { log } = context;
  const profile = context.profile();
  const { settings } = profile;
  const file = mosquitto === undefined ? credentialsFile(profile) : mosquittoFile(mosquitto);
  const hashes = file.read();
  if (action === "list") {
    for (const name of hashes.keys()) printJson({ site: name });
    return;
  }
  checkSite(site, profile, mosquitto !== undefined);
  const change = (edit: (stored: Hashes) => void): Promise<void> =>
    whileLocked(file.path, () => {
      const stored = file.read();
      edit(stored);
      file.write(stored);
    });
  if (action === "revoke") {
    await change((stored) => {
      if (!stored.delete(site)) throw new InputError(`${site} has no credentials in ${file.path}.`);
    });
    log.info(`${site} is revoked.`);
  } else {
    if (mosquitto === undefined && settings["mqtt.broker"])
      throw new InputError("This hub uses an outside broker. Add --mosquitto FILE, or make the user in that broker.");
    const password = randomBytes(24).toString("base64url");
    const own = profileFor(site, password, broker, profile);
    await change((stored) => {
      if (stored.has(site))
        throw new InputError(`${site} has credentials already. To replace them, revoke them first.`);
      stored.set(site, hashOf(password));
    });
    if (yaml) process.stdout.write(satelliteYaml(own));
    else printJson(own);
    const form = yaml ? "" : ", as JSON. You can add lines of YAML below it; --yaml prints a file with comments";
    log.info(`That is the profile.yml for ${site}${form}. Its password is not stored, and cannot be shown again.`);
    if (!broker && !own.mqtt.tls) log.info("Without TLS it trusts no announced hub, so give it mqtt.broker as well.");
  }
  if (mosquitto !== undefined) log.info("It takes effect when Mosquitto reloads: systemctl reload mosquitto");
  else if (settings["mqtt.password"] === undefined)
    log.warn("Until the hub has mqtt.username and mqtt.password, its broker also lets in those without credentials.");
}

function checkSite(site: string | undefined, { settings }: Profile, isForMosquitto: boolean): void {
  if (site === undefined) throw new UsageError("Name the satellite's site, such as kitchen.");
  const fault = settingsShape["satellite.site"].safeParse(site).error?.issues[0].message;
  if (fault) throw new UsageError(`A site ${fault}.`);
  if (isForMosquitto && /:|^\s|\s$/.test(site))
    throw new UsageError("Mosquitto's users can have no colon, and no space at either end.");
  if (site === settings["mqtt.username"]) throw new UsageError(`${site} is the hub's own mqtt.username.`);
}

/**
 * The satellite's settings. The hub's certificate is pinned only if it is self-signed.
 * One that a CA signed will be renewed, so the satellite gets the CA instead.
 */
function profileFor(site: string, password: string, broker: string | undefined, profile: Profile): SatelliteSettings {
  const [served] = certificatesOf(profile, "mqtt.tls.certificate");
  const trusted = served && served.issuer === served.subject ? [served] : certificatesOf(profile, "mqtt.tls.ca");
  const tls = trusted.length > 0 ? { ca: trusted.join("") } : undefined;
  return { satellite: { site }, mqtt: { broker, username: site, password, tls } };
}
