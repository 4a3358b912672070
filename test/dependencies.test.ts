import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packageFile } from "#shared/base/package-file";

const { dependencies } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));

test.each(["aedes", "bonjour-service", "@shiguredo/rnnoise-wasm", "soundswallower"])(
  "%s is pinned to one release, because Earshot uses its internals",
  (name) => expect(dependencies[name]).toMatch(/^\d+\.\d+\.\d+$/),
);
