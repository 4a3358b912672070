import { createServer, type RequestListener } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { causeOf, EarshotError } from "#shared/base/errors";
import { Access } from "../net/access.js";
import { listenIfFree } from "../net/bind.js";
import { acceptSockets } from "../net/web-sockets.js";
import { commandRoutes } from "./api/commands.js";
import { fileRoutes } from "./api/files.js";
import { rhasspyFileRoutes } from "./api/rhasspy-files.js";
import { roomRoutes } from "./api/rooms.js";
import { wordRoutes } from "./api/words.js";
import { ERROR_HEADER, errorResponse, HttpError } from "./errors.js";
import { Feed } from "./feed.js";
import { answerHealth, answerLiveness } from "./health.js";
import { metricsOf } from "./metrics.js";
import { pageRoutes } from "./page.js";
import { type Api, limitRequests } from "./requests.js";
import type { Uses } from "./services.js";

const HEADERS = {
  "content-security-policy": "default-src 'self'; media-src 'self' blob:; frame-ancestors 'none'; base-uri 'none'",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

const REFUSAL_CODES = { 401: "unauthorized", 403: "forbidden", 429: "too-many-requests" };

/** Serves the page and the HTTP API. There is no address if the default port is taken. */
export async function serveWeb(parts: Uses): Promise<{ url?: string; close(): void }> {
  const { settings, log, vocabulary } = parts;
  const access = new Access("http", settings);
  const feed = new Feed(parts);
  const metrics = metricsOf(parts);
  const serveApi = getRequestListener(apiFor(parts).fetch, { overrideGlobalObjects: false });

  const serve: RequestListener = (request, response) => {
    response.setHeaders(new Map(Object.entries(HEADERS)));
    const refusal = access.refusal(request, log);
    const [path] = (request.url ?? "").split("?");
    if (path === "/health") answerHealth(response, parts, !refusal);
    else if (path === "/health/live") answerLiveness(response);
    else if (refusal) {
      const headers = {
        "content-type": "text/plain",
        "www-authenticate": 'Basic realm="Earshot"',
        connection: "close",
        [ERROR_HEADER]: REFUSAL_CODES[refusal.status],
        ...(refusal.waitSeconds && { "retry-after": String(refusal.waitSeconds) }),
      };
      response.writeHead(refusal.status, headers).end(`${refusal.reason}\n`);
    } else if (request.url === "/api/feed" && request.method === "GET") feed.addPage(response);
    else if (request.url === "/metrics")
      void metrics.metrics().then((text) => response.writeHead(200, { "content-type": metrics.contentType }).end(text));
    else void serveApi(request, response);
  };

  const server = createServer({ requestTimeout: 60_000 }, serve);
  const sockets = acceptSockets(server, { access, settings, log }, (socket, { url }) => feed.addSocket(socket, url));
  const address = await listenIfFree(server, "http", vocabulary.trained.profile, log);
  return {
    url: address && `http://${address}`,
    close() {
      feed.close();
      sockets.close();
      server.close().closeAllConnections();
    },
  };
}

function apiFor(parts: Uses): Api {
  const api: Api = new Hono();
  api.use("/api/*", limitRequests(parts.settings));
  for (const add of [commandRoutes, roomRoutes, fileRoutes, rhasspyFileRoutes, wordRoutes]) add(api, parts);
  pageRoutes(api);
  api.notFound((c) =>
    errorResponse(c, 404, { code: "not-found", message: "There is no such route. docs/http.md lists them." }),
  );
  api.onError((error, c) => {
    if (error instanceof HttpError) return errorResponse(c, error.status, error);
    if (error instanceof EarshotError) return errorResponse(c, 400, error);
    parts.log.warn(`${c.req.method} ${c.req.path.slice(0, 200)} failed: ${causeOf(error)}`);
    return errorResponse(c, 500, { code: "failed", message: `It failed: ${causeOf(error)}.` });
  });
  return api;
}
