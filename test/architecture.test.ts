import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { packageFile } from "#shared/base/package-file";

/**
 * A rule is broken by an import from a file that matches `from` of one that matches `to`, unless it is `allowed`.
 * A file's name leaves out "packages/" and "src/", as in "hub/asr/service.ts". Each example must break its rule.
 */
const RULES = [
  {
    rule: "shared imports no other package",
    from: /^shared\//,
    to: /^(?!shared\/)/,
    example: ["shared/base/log.ts", 'import type { Hub } from "#hub/hub";'],
  },
  {
    rule: "the satellite imports only shared",
    from: /^satellite\//,
    to: /^(?!satellite\/|shared\/)/,
    example: ["satellite/room.ts", 'await import("../../hub/src/hub.js");'],
  },
  {
    rule: "the hub imports only shared",
    from: /^hub\//,
    to: /^(?!hub\/|shared\/)/,
    example: ["hub/hub.ts", 'export * from "@earshot/satellite/room";'],
  },
  {
    rule: "the page imports only types, and only from shared",
    from: /^page\//,
    to: /^(?!page\/)/,
    allowed: ({ to, isType }) => isType && to.startsWith("shared/"),
    // This form leaves an import in the JavaScript, which a browser could not load.
    example: ["page/main.ts", 'import { type Fault } from "#shared/base/errors";'],
  },
  {
    rule: "only hub.ts knows of integrations, and only their list and their port",
    from: /^hub\/(?!integrations\/)/,
    to: /^hub\/integrations\//,
    allowed: ({ from, to }) => from === "hub/hub.ts" && /^hub\/integrations\/(index|integration)\.ts$/.test(to),
    example: ["hub/hub.ts", 'import { Timers } from "./integrations/timers/timers.js";'],
  },
  {
    rule: "the dialogue knows nothing of Hermes, the web or integrations",
    from: /^hub\/dialogue\//,
    to: /^hub\/(hermes|web|integrations)\//,
    example: ["hub/dialogue/dialogue.ts", 'let publisher: import("../hermes/publisher.js").Publisher;'],
  },
  {
    rule: "sentences/ imports nothing else of the hub",
    from: /^hub\/sentences\//,
    to: /^hub\/(?!sentences\/)/,
    example: ["hub/sentences/hassil/load.ts", 'import "../../threads.js";'],
  },
  {
    rule: "in the hub, only asr/ looks into a speech engine's folder",
    from: /^hub\/(?!asr\/)/,
    to: /^hub\/asr\/engines\/[^/]+\//,
    example: ["hub/web/views.ts", 'import type { Model } from "../asr/engines/whisper/models.js";'],
  },
];

/** Undefined for a dependency or a module of Node. */
function resolve(from, specifier) {
  const [, workspace, path] = /^(?:#|@earshot\/)(\w+)\/(.*)/.exec(specifier) ?? [];
  if (workspace) return `${workspace}/${path}.ts`;
  if (specifier === "earshot") return "library/index.ts";
  if (!specifier.startsWith(".")) return undefined;
  return posix.join(from.replace("/", "/src/"), "..", specifier).replace("/src/", "/").replace(/\.js$/, ".ts");
}

/** Static and dynamic imports and re-exports, of types too. */
function importsIn(from, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const to = resolve(from, fileName);
    return to ? { from, to, isType: /\b(import|export) type [^;"]*$/.test(text.slice(0, pos)) } : [];
  });
}

function breaches({ from, to, allowed }, imports) {
  return imports
    .filter((each) => from.test(each.from) && to.test(each.to) && !allowed?.(each))
    .map((each) => `${each.from} -> ${each.to}`);
}

/** One cycle for each import that leads back to a file on the way to it. */
function cyclesIn(imports) {
  const [cycles, done] = [new Set(), new Set()];
  const visit = (file, path) => {
    if (path.includes(file)) cycles.add([...path.slice(path.indexOf(file)), file].join(" -> "));
    else if (!done.has(file)) {
      for (const { from, to } of imports) if (from === file) visit(to, [...path, file]);
      done.add(file);
    }
  };
  for (const { from } of imports) visit(from, []);
  return [...cycles];
}

const paths = readdirSync(packageFile("packages")).flatMap((workspace) =>
  readdirSync(packageFile(`packages/${workspace}/src`), { recursive: true })
    .filter((name) => /(?<!\.test)\.ts$/.test(name))
    .map((name) => `${workspace}/src/${name}`),
);
const files = paths.sort().map((path) => path.replace("/src/", "/"));
const imports = files.flatMap((file, at) =>
  importsIn(file, readFileSync(packageFile(`packages/${paths[at]}`), "utf8")),
);

test("each import leads to a file that these tests have read", () => {
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(({ to }) => !files.includes(to))).toEqual([]);
});

test("shared has no loose files at its root", () => {
  const entries = readdirSync(packageFile("packages/shared/src"), { withFileTypes: true });
  expect(entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name)).toEqual([]);
});

test("there are no import cycles, of types either", () => {
  expect(cyclesIn(imports)).toEqual([]);
});

test("a cycle of types would be found", () => {
  const cycle = [
    ...importsIn("hub/a.ts", 'import { b } from "./web/b.js"; import "./c.js";'),
    ...importsIn("hub/web/b.ts", 'export type { C } from "#hub/c";'),
    ...importsIn("hub/c.ts", 'import type { A } from "./a.js";'),
  ];
  expect(cyclesIn(cycle)).toEqual(["hub/a.ts -> hub/web/b.ts -> hub/c.ts -> hub/a.ts"]);
});

describe.each(RULES.map((rule) => [rule.rule, rule]))("%s", (_, rule) => {
  test("holds", () => {
    expect(breaches(rule, imports)).toEqual([]);
  });

  test("can fail, and names folders that exist", () => {
    expect(breaches(rule, importsIn(...rule.example))).toHaveLength(1);
    expect([rule.from, rule.to].filter((pattern) => !files.some((file) => pattern.test(file)))).toEqual([]);
  });
});
