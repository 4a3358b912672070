import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import type { Log } from "#shared/base/log";
import type { Settings } from "#shared/settings/schema";
import { checkOpening, isSameSecret, type WebListener } from "./bind.js";
import { WrongPasswords } from "./wrong-passwords.js";

/** Host names that no internet site can have. Refusing all others stops DNS rebinding. */
const HOME_NAME = /^[^.]+$|\.(localhost|local|lan|home|internal|home\.arpa)$/;

export interface Refusal {
  status: 401 | 403 | 429;
  reason: string;
  waitSeconds?: number;
}

/** Who may use an HTTP or WebSocket listener. */
export class Access {
  private readonly password?: string;
  private readonly wrongPasswords = new WrongPasswords();

  constructor(
    private readonly listener: WebListener,
    settings: Settings,
  ) {
    this.password = settings[`${listener}.password`];
    checkOpening(listener, settings, this.password !== undefined);
  }

  refusal(request: IncomingMessage, log: Log): Refusal | undefined {
    const { host = "", origin } = request.headers;
    // An image or a script is fetched without an origin. A link to the page itself may be followed from anywhere.
    const isEmbedded = /cross-site|same-site/.test(String(request.headers["sec-fetch-site"])) && request.url !== "/";
    if (isEmbedded || (origin !== undefined && hostOf(origin) !== host.toLowerCase()))
      return { status: 403, reason: "A page from another site cannot use Earshot." };
    if (this.password !== undefined) return this.checkPassword(request, this.password, log);
    const name = host
      .toLowerCase()
      .replace(/:\d+$/, "")
      .replace(/^\[|\]$/g, "");
    return isIP(name) || HOME_NAME.test(name)
      ? undefined
      : { status: 403, reason: "Without a password, Earshot answers only to its address or a local name." };
  }

  private checkPassword(request: IncomingMessage, password: string, log: Log): Refusal | undefined {
    const [given, address = "an unknown address"] = [passwordIn(request), request.socket.remoteAddress];
    // The right password must wait too, or else guessing could go on at full speed.
    const waitSeconds = this.wrongPasswords.waitOf(address);
    if (waitSeconds > 0)
      return { status: 429, reason: "Too many wrong passwords came from this address. Try again later.", waitSeconds };
    if (isSameSecret(given, password)) return undefined;
    // A browser always asks without a password first.
    if (given !== "") {
      const count = this.wrongPasswords.note(address);
      const wait = this.wrongPasswords.waitOf(address);
      log.warn(
        `Wrong ${this.listener}.password from ${address}, try ${count}.${wait > 0 ? ` It must wait ${wait} s.` : ""}`,
        { event: "wrong-password", address },
      );
    }
    return { status: 401, reason: "The password is missing or wrong." };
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
