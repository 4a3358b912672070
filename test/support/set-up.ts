import fc from "fast-check";
import { afterAll } from "vitest";
import { folderWith, removeScratch, stopPrograms } from "./processes.js";

fc.configureGlobal({ seed: 2026 });
process.env.XDG_CACHE_HOME = process.env.SHARED_TEST_CACHE;
process.env.XDG_STATE_HOME = folderWith();
process.env.EARSHOT_APPS_PORT = "0";
process.env.EARSHOT_HTTP_PORT = "0";
process.env.EARSHOT_MDNS_ENABLED = "false";
process.env.PATH += ":/usr/sbin";

afterAll(async () => {
  await stopPrograms();
  removeScratch();
});
