import type { ServerResponse } from "node:http";
import { ERROR_HEADER } from "./errors.js";
import type { Uses } from "./services.js";

/** For a monitor. It needs no password, but names rooms and files only to a caller who may use the API. */
export function answerHealth(
  response: ServerResponse,
  { health, connection }: Uses<"health" | "connection">,
  isTrusted: boolean,
): void {
  const problems = health.problems.map((problem) => (isTrusted ? problem : { kind: problem.kind }));
  const status = problems.length === 0 ? "ok" : connection.isUp ? "degraded" : "no broker";
  if (status !== "ok") response.setHeader(ERROR_HEADER, connection.isUp ? "degraded" : "no-broker");
  answer(response, status === "ok" ? 200 : 503, status === "ok" ? { status } : { status, problems });
}

/** For whatever restarts the hub. A restart mends none of the problems, so an answer is all that counts. */
export function answerLiveness(response: ServerResponse): void {
  answer(response, 200, { status: "ok" });
}

function answer(response: ServerResponse, code: number, body: object): void {
  response.writeHead(code, { "content-type": "application/json" }).end(`${JSON.stringify(body)}\n`);
}
