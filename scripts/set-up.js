// Installs and builds a clone, as far as it has changed since the last time.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const changedAt = (path) => (existsSync(join(root, path)) ? statSync(join(root, path)).mtimeMs : 0);
// Their output goes to stderr, because stdout is for intents.
const npm = (...args) => execFileSync("npm", args, { cwd: root, stdio: ["ignore", 2, 2] });

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  npm("ci", "--include=dev", "--ignore-scripts", "--no-audit");
}
const sources = readdirSync(join(root, "packages"), { recursive: true }).filter((name) =>
  /(?<!\.test)\.ts$/.test(name),
);
// The build writes this file last.
const builtAt = changedAt("dist/relay.wasm");
if (sources.some((name) => changedAt(join("packages", name)) > builtAt)) npm("run", "build", "--silent");
