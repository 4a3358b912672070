import { createServer } from "node:http";
import { listen } from "../listen.js";

/** Answers GET /health on loopback: 200 while the hub can take commands, else 503. */
export async function serveHealth(port: number, isWell: () => boolean): Promise<{ port: number; close(): void }> {
  const server = createServer((request, response) => {
    const [status, text] = request.url !== "/health" ? [404, "not found"] : isWell() ? [200, "ok"] : [503, "no broker"];
    response.writeHead(status, { "content-type": "application/json" }).end(`${JSON.stringify({ status: text })}\n`);
  });
  return {
    port: await listen(server, "127.0.0.1", port, "Choose another with --http-port"),
    close: () => server.close().closeAllConnections(),
  };
}
