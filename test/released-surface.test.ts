import ts from "typescript";
import { describe, expect, test } from "vitest";
import { packageFile } from "#shared/base/package-file";
import { releasedFile, releasedLines } from "./support/released.js";
import * as surface from "./support/surface.js";

const root = packageFile(".");
const program = surface.compileWithLibrary(root, releasedFile("consumer.ts"));
const today = {
  commands: await surface.commandsOf(root),
  settings: await surface.settingsOf(root),
  topics: await surface.topicsOf(root),
  routes: surface.routesOf(root),
  exports: await surface.exportsOf(root),
  library: surface.libraryOf(program),
};

// The released routes are called in released-hub.test.ts.
describe("nothing of the release is lost", () => {
  test.each(["commands", "settings", "topics", "exports"])("of its %s", (kind) => {
    expect(releasedLines(`${kind}.txt`).filter((line) => !today[kind].includes(line))).toEqual([]);
  });

  test("of the names in its library", () => {
    const [released, current] = [releasedLines("library.txt"), today.library].map((lines) =>
      lines.map((line) => line.split(" :: ")[0]),
    );
    expect(released.filter((name) => !current.includes(name))).toEqual([]);
  });

  test("a program that was written against its types still compiles", () => {
    const host = { getCurrentDirectory: () => root, getCanonicalFileName: (name) => name, getNewLine: () => "\n" };
    expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe("");
  });
});

test.each(Object.keys(today))("today/%s.txt is up to date (`vitest -u` updates it)", async (kind) => {
  await expect(`${today[kind].join("\n")}\n`).toMatchFileSnapshot(`released/today/${kind}.txt`);
});
