import { type IncomingMessage, type Server, STATUS_CODES } from "node:http";
import { type WebSocket, WebSocketServer } from "ws";
import type { Log } from "#shared/base/log";
import type { Settings } from "#shared/settings/schema";
import type { Access } from "./access.js";

const PING_MS = 15_000;

/** Accepts WebSockets from the clients that `access` allows, and closes those that stop answering pings. */
export function acceptSockets(
  server: Server,
  { access, settings, log }: { access: Access; settings: Settings; log: Log },
  use: (socket: WebSocket, request: IncomingMessage) => void,
): { close(): void } {
  const maxPayload = settings["limits.websocket-bytes"];
  const sockets = new WebSocketServer({ noServer: true, maxPayload });
  const silent = new WeakSet<WebSocket>();
  server.on("upgrade", (request, stream, head) => {
    const refusal = access.refusal(request, log);
    if (refusal) {
      log.warn(`Refused a WebSocket: ${refusal.reason}`);
      stream
        .on("error", () => {})
        .end(
          `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}\r\nConnection: close\r\n\r\n${refusal.reason}\n`,
          () => stream.destroy(),
        );
      return;
    }
    sockets.handleUpgrade(request, stream, head, (socket) => {
      socket.on("pong", () => silent.delete(socket));
      socket.on("error", ({ message }) =>
        log.warn(
          `Closed a WebSocket: ${/payload size/.test(message) ? `a message is over ${maxPayload} bytes (limits.websocket-bytes)` : message}`,
        ),
      );
      use(socket, request);
    });
  });
  const pings = setInterval(() => {
    for (const socket of sockets.clients) {
      if (silent.has(socket)) socket.terminate();
      else socket.ping();
      silent.add(socket);
    }
  }, PING_MS).unref();
  return {
    close() {
      clearInterval(pings);
      for (const socket of sockets.clients) socket.terminate();
    },
  };
}
