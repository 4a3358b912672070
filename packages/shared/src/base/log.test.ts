import { expect, test } from "vitest";
import { rateLimitedLog, silentLog } from "./log.js";

test("a flood of one warning hides no other kind", () => {
  const lines = [];
  const log = rateLimitedLog({ ...silentLog, warn: (line) => lines.push(line) });
  for (let count = 0; count < 500; count++) {
    log.warn(`Dropped a message on topic/${count}`);
    log.warn(`room${count} is offline`, { event: "offline" });
  }
  log.warn("Cannot write timers.json");
  expect([lines.length, lines.at(-1)]).toEqual([41, "Cannot write timers.json"]);
});
