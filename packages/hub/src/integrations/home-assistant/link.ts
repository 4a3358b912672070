import { on, once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { type Connection, createConnection, type HaWebSocket } from "home-assistant-js-websocket";
import { WebSocket } from "ws";
import { causeOf, NetworkError } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import { withoutCredentials } from "#shared/mqtt/route";
import { type Home, readHome } from "./home.js";

const CHANGES = ["entity", "device", "area", "floor"]
  .map((kind) => `${kind}_registry_updated`)
  .concat("homeassistant_started", "component_loaded");
const [RETRY_MS, SETTLE_MS, PING_MS] = [2000, 500, 20_000];
/** An entity without a unique id is in no registry, so no event tells when it is exposed or renamed. */
const REREAD_MS = 120_000;

export interface Address {
  /** The base URL, with a trailing slash. */
  url: URL;
  token: string;
}

/**
 * Home Assistant refused the token. This is never retried, because repeated failures can get the hub's address banned.
 */
class RefusedToken extends NetworkError {}

/** Calls `use` with the home, and again whenever the home may have changed. Reconnects until `signal` aborts. */
export async function followHome(
  address: Address,
  use: (home: Home) => Promise<void>,
  log: Log,
  signal: AbortSignal,
): Promise<void> {
  let isReported = false;
  const take = (home: Home): Promise<void> => {
    if (isReported) log.info("Home Assistant answers again.");
    isReported = false;
    return use(home);
  };
  while (!signal.aborted) {
    const error = await followWhileConnected(address, take, signal).catch((failure) => failure);
    if (signal.aborted) return;
    const where = `Home Assistant at ${withoutCredentials(address.url.href)}`;
    if (error instanceof RefusedToken || error?.code === "unauthorized") {
      log.warn(
        `${where} refuses the token. Set home-assistant.token to an administrator's long-lived token, and restart.`,
      );
      return;
    }
    const cause = error instanceof Error ? causeOf(error) : (error?.message ?? "the connection was closed");
    if (!isReported) log.warn(`Cannot reach ${where}: ${cause}. Trying again until it answers.`);
    isReported = true;
    await delay(RETRY_MS, undefined, { signal }).catch(() => {});
  }
}

async function followWhileConnected(
  address: Address,
  use: (home: Home) => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  const socket = new WebSocket(new URL("api/websocket", address.url.href.replace(/^http/, "ws")), {
    maxPayload: 64 * 1024 * 1024,
  });
  const drop = (): void => socket.terminate();
  const watchdog = setTimeout(drop, 2 * PING_MS);
  const pings = setInterval(() => socket.readyState === socket.OPEN && socket.ping(), PING_MS);
  socket.on("error", () => {}).on("pong", () => watchdog.refresh());
  signal.addEventListener("abort", drop);
  let connection: Connection | undefined;
  try {
    connection = await createConnection({ createSocket: () => signIn(socket, address.token) });
    let isStale = true;
    for (const type of CHANGES) {
      await connection.subscribeEvents(() => {
        isStale = true;
      }, type);
    }
    // Turn off the library's own reconnection, which does not report why it fails. `followHome` reconnects instead.
    socket.prependListener("close", () => connection?.close());
    for (let readAt = 0; connection.connected; await delay(SETTLE_MS, undefined, { signal })) {
      if (!isStale && performance.now() < readAt + REREAD_MS) continue;
      [isStale, readAt] = [false, performance.now()];
      await use(await readHome(connection));
    }
  } finally {
    clearTimeout(watchdog);
    clearInterval(pings);
    signal.removeEventListener("abort", drop);
    connection?.close();
    drop();
  }
}

/** Authenticates the socket. The library's own `createSocket` needs a global WebSocket, which Node.js 20 lacks. */
async function signIn(socket: WebSocket, token: string): Promise<HaWebSocket> {
  const greetings = on(socket, "message", { close: ["close"] });
  await once(socket, "open");
  for await (const [data] of greetings) {
    const { type, ha_version } = JSON.parse(data);
    if (type === "auth_invalid") throw new RefusedToken();
    if (type === "auth_required") socket.send(JSON.stringify({ type: "auth", access_token: token }));
    if (type === "auth_ok") return Object.assign(guarded(socket), { haVersion: ha_version }) as unknown as HaWebSocket;
  }
  throw new NetworkError("it closed the connection");
}

/** Closes the socket if a listener throws. The library's does so on a malformed message, which would crash the hub. */
function guarded(socket: WebSocket): WebSocket {
  const listen = socket.addEventListener.bind(socket);
  socket.addEventListener = (type, listener) =>
    listen(type, (event) => {
      try {
        (listener as (event: unknown) => void)(event);
      } catch {
        socket.terminate();
      }
    });
  return socket;
}
