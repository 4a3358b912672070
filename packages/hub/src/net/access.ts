import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import type { Settings } from "#shared/settings/schema";
import { checkOpening, isSameSecret, type WebListener } from "./bind.js";

/** Host names that no internet site can have. Refusing all others stops DNS rebinding. */
const HOME_NAME = /^[^.]+$|\.(localhost|local|lan|home|internal|home\.arpa)$/;

export interface Refusal {
  status: 401 | 403;
  reason: string;
}

/** Who may use an HTTP or WebSocket listener. */
export class Access {
  private readonly password?: string;

  constructor(listener: WebListener, settings: Settings) {
    this.password = settings[`${listener}.password`];
    checkOpening(listener, settings, this.password !== undefined);
  }

  refusal(request: IncomingMessage): Refusal | undefined {
    const { host = "", origin } = request.headers;
    // An image or a script is fetched without an origin. A link to the page itself may be followed from anywhere.
    const isEmbedded = /cross-site|same-site/.test(String(request.headers["sec-fetch-site"])) && request.url !== "/";
    if (isEmbedded || (origin !== undefined && hostOf(origin) !== host.toLowerCase()))
      return { status: 403, reason: "A page from another site cannot use Earshot." };
    if (this.password !== undefined)
      return isSameSecret(passwordIn(request), this.password)
        ? undefined
        : { status: 401, reason: "The password is missing or wrong." };
    const name = host
      .toLowerCase()
      .replace(/:\d+$/, "")
      .replace(/^\[|\]$/g, "");
    return isIP(name) || HOME_NAME.test(name)
      ? undefined
      : { status: 403, reason: "Without a password, Earshot answers only to its address or a local name." };
  }
}

function hostOf(url: string): string | undefined {
  return URL.canParse(url) ? new URL(url).host : undefined;
}

/** As a bearer token, or with any user name as in ws://app:password@hub. */
function passwordIn({ headers }: IncomingMessage): string {
  const [, scheme = "", value = ""] = /^(\w+) +(.*)$/.exec(headers.authorization ?? "") ?? [];
  return scheme.toLowerCase() === "basic"
    ? Buffer.from(value, "base64")
        .toString()
        .replace(/^[^:]*:/, "")
    : value;
}
