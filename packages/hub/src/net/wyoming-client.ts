import { connect } from "node:net";
import { causeOf, NetworkError } from "#shared/base/errors";
import type { Settings } from "#shared/settings/schema";
import { readEvents, type WyomingEvent } from "./wyoming-events.js";

/** Sends a request to a Wyoming server, and gives each event of the answer to `take` until that has a result. */
export async function askWyoming<Result>(
  url: URL,
  request: Buffer[],
  wanted: string,
  settings: Settings,
  take: (event: WyomingEvent) => Result | undefined,
): Promise<Result> {
  const limit = settings["limits.service-seconds"];
  const socket = connect(Number(url.port), url.hostname.replace(/^\[|\]$/g, ""));
  const timer = setTimeout(
    () => socket.destroy(new Error(`no answer within ${limit} s (limits.service-seconds)`)),
    limit * 1000,
  );
  try {
    for (const event of request) socket.write(event);
    for await (const event of readEvents(socket, settings["limits.json-bytes"])) {
      if (event.type === "error") throw new Error(String(event.data.text));
      const result = take(event);
      if (result !== undefined) return result;
    }
    throw new Error(`it closed the connection without ${wanted}`);
  } catch (error) {
    throw new NetworkError(`The Wyoming server at ${url.host} failed: ${causeOf(error)}`);
  } finally {
    clearTimeout(timer);
    socket.destroy();
  }
}
