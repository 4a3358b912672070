// Builds dist/: the TypeScript of all workspaces, and the WebAssembly kernels.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const { resolve } = createRequire(import.meta.url);
const root = fileURLToPath(new URL("..", import.meta.url));

function run(program, ...args) {
  execFileSync(process.execPath, [resolve(program), ...args], { cwd: root, stdio: "inherit" });
}

rmSync(new URL("../dist", import.meta.url), { recursive: true, force: true });
// Types are checked by `npm run typecheck`; leaving that out makes an install on a Pi much quicker.
run("typescript/bin/tsc", "--noCheck");
const flags = ["-O3", "--noAssert", "--enable", "simd", "--runtime", "stub"];
for (const [workspace, kernel, ...more] of [
  ["shared", "scoring", "--importMemory"],
  ["shared", "dense", "--importMemory"],
  ["hub", "echo-tails", "--importMemory"],
  ["hub", "relay"],
]) {
  const source = `packages/${workspace}/kernel/${kernel}.ts`;
  run("assemblyscript/bin/asc.js", source, "-o", `dist/${kernel}.wasm`, ...more, ...flags);
}
