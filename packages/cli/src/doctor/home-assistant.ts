import { type Address, followHome } from "#hub/integrations/home-assistant/link";
import { Refusal, RestApi } from "#hub/integrations/home-assistant/rest";
import { causeOf } from "#shared/base/errors";
import { silentLog } from "#shared/base/log";
import { withoutCredentials } from "#shared/mqtt/route";
import type { Profile } from "#shared/settings/profile";
import { type Finding, fault, ok } from "./finding.js";

const CHECK = "home-assistant";
const FIX = "Check home-assistant.url, and set home-assistant.token to an administrator's long-lived token.";
const WAIT_SECONDS = 20;

/** Tries both of the APIs that the hub uses. Any user's token passes the first, but the second needs an administrator's. */
export async function checkHomeAssistant({ settings }: Profile): Promise<Finding[]> {
  const { "home-assistant.url": url, "home-assistant.token": token } = settings;
  if (url === undefined) return [];
  if (token === undefined) return [fault(CHECK, "There is no token.", FIX)];
  const address = { url: new URL(url.replace(/\/*$/, "/")), token };
  try {
    await new RestApi(address, settings).ping();
  } catch (error) {
    // The hub never asks for the path of the ping, so a proxy need not pass it on.
    if (!(error instanceof Refusal && error.status === 404))
      return [fault(CHECK, `${withoutCredentials(url)}: ${causeOf(error)}.`, FIX)];
  }
  return [await readHomeOnce(address)];
}

/** Runs the hub's own link until it has a home or a complaint. */
async function readHomeOnce(address: Address): Promise<Finding> {
  const done = new AbortController();
  const finding = await new Promise<Finding>((resolve, reject) => {
    const warn = (line: string): void => resolve(fault(CHECK, line.split(/(?<=\.) /)[0], FIX));
    setTimeout(warn, WAIT_SECONDS * 1000, `It did not list its entities within ${WAIT_SECONDS} s.`).unref();
    followHome(
      address,
      async ({ entities }) => resolve(ok(CHECK, `It accepts the token, and exposes ${entities.length} entities.`)),
      { ...silentLog, warn },
      done.signal,
    ).catch(reject);
  });
  done.abort();
  return finding;
}
