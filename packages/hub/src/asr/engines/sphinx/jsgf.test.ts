import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { EarshotError } from "#shared/base/errors";
import { defaultSettings } from "#shared/settings/schema";
import { parseFsg } from "./fsg.js";
import { compileJsgf } from "./jsgf.js";
import { withoutEpsilonArcs } from "./network.js";

const compile = (text, topRule?) =>
  withoutEpsilonArcs(compileJsgf("g", `#JSGF V1.0; grammar g;\n${text}`, defaultSettings, { topRule }), 100_000);

/** The probability of a sentence's likeliest path. */
function odds({ arcs, start, end }, sentence) {
  let paths = [[start, 1]];
  for (const word of [...sentence.split(" "), undefined]) {
    paths = paths.flatMap(([state, sofar]) =>
      arcs.filter((arc) => arc.from === state && arc.word === word).map((arc) => [arc.to, sofar * arc.probability]),
    );
  }
  return Math.max(0, ...paths.filter(([state]) => state === end).map(([, total]) => total));
}

test.each([
  ["public <a> = Go [far] (left | right) {tag}; // note", ["go left", "go far right"], ["go", "go far"]],
  ["public <a> = dial <g.d>+; <d> = one | two;", ["dial one", "dial two one two"], ["dial"]],
  ['public <a> = very* "new york" /* note */;', ["new york", "very very new york"], ["very"]],
  ["public <a> = stop | go and <a>;", ["stop", "go and go and stop"], ["go and"]],
  ["public <a> = on <NULL> | off <VOID>;", ["on"], ["off"]],
])("%s", (text, sentences, others) => {
  expect([...sentences, ...others].filter((sentence) => odds(compile(text), sentence) > 0)).toEqual(sentences);
});

test("weights and the top rule count", () => {
  expect(odds(compile("public <a> = no; <b> = /3/ yes | /1/ no;", "g.b"), "yes")).toBe(0.75);
});

test.each([
  ["public <a> = go <b>;", "g:2: there is no rule <b>"],
  ["public <a> = <a> go | go;", "g:2: <a> contains itself before its end"],
  ["\npublic <a> = (go;", 'g:3: ")" is missing'],
  ["import <other.*>;", "g:2: there is no file for the grammar other"],
  ["<a> = go;", "no public rule"],
])("%s is refused", (text, message) => {
  expect(() => compile(text)).toThrow(message);
});

describe("imports", () => {
  const folder = mkdtempSync(join(tmpdir(), "earshot-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries({
    "home/rooms.gram": "grammar home.rooms; public <room> = hall | <upper>; <upper> = attic; public <all> = house;",
    "home/doors.gram": "grammar home.doors; import <home.rooms.room>; public <door> = <room> door;",
    "ships.jsgf": "grammar sea.ships; public <room> = cabin;",
    "ping.gram": "grammar ping; import <pong.*>; public <ping> = ping [<pong>]; public <left> = <right> x;",
    "pong.gram": "grammar pong; import <ping.*>; public <pong> = pong [<ping>];\npublic <right> = <left> y;",
    "far/colours.gram": "grammar colours; public <colour> = red;",
    "wrong.gram": "grammar other; public <x> = x;",
    "broken.gram": "grammar broken;\n\npublic <x> = (x;",
  })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const compile = (text) => withoutEpsilonArcs(compileJsgf(join(folder, "g"), text, defaultSettings), 100_000);

  test.each([
    ["import <home.rooms.room>; public <a> = <room>; <upper> = loft;", ["hall", "attic"], ["loft", "house"]],
    ["import <home.rooms.*>; public <a> = <all> | <rooms.room> light;", ["house", "hall light"], ["hall"]],
    ["public <a> = <home.rooms.room>;", ["hall"], ["house"]],
    ["import <home.doors.*>; public <a> = <door>; <room> = shed;", ["attic door"], ["shed door"]],
    ["import <home.rooms.*>; public <a> = <room> <rooms.room>; <room> = shed;", ["shed hall"], ["hall hall"]],
    ["import <home.rooms.*>; import <sea.ships.room>; public <a> = <room>;", ["cabin"], ["hall"]],
    ["import <ping.ping>; public <a> = <ping>;", ["ping", "ping pong ping"], ["ping ping"]],
  ])("%s", (text, sentences, others) => {
    expect([...sentences, ...others].filter((sentence) => odds(compile(text), sentence) > 0)).toEqual(sentences);
  });

  test("are sought on JSGF_PATH too", () => {
    const text = "import <colours.*>; public <a> = <colour>;";
    expect(() => compile(text)).toThrow(`Put colours.gram into ${folder}, or name its folder in JSGF_PATH`);
    vi.stubEnv("JSGF_PATH", [join(folder, "none"), join(folder, "far")].join(delimiter));
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(odds(compile(text), "red")).toBe(1);
  });

  test.each([
    ["import <home.rooms.upper>; public <a> = x;", "g:1: <upper> is private to"],
    ["import <home.rooms.*>; public <a> = <upper>;", "Make it public in home.rooms"],
    ["public <a> = <home.rooms.upper>;", "<upper> is private to"],
    ["import <home.rooms.rooom>; public <a> = x;", /there is no rule <rooom> in .*"room"/],
    ["import <home.rooms.room>; public <a> = <all>;", "import <home.rooms.all>"],
    ["import <home.doors.*>; public <a> = <room>;", "there is no rule <room>"],
    ["import <home.rooms.*>; import <sea.ships.*>; public <a> = <room>;", "is in both home.rooms and sea.ships"],
    ["import <ping.*>; public <a> = <left>;", "pong.gram:2: <left> contains itself"],
    ["import <wrong.*>;", "holds the grammar other, not wrong"],
    ["import <broken.*>;", 'broken.gram:3: ")" is missing'],
    ["import <far/colours.*>;", "is no name of a grammar"],
    ["import <rooms>;", "an import needs a grammar and a rule"],
  ])("%s is refused", (text, message) => {
    expect(() => compile(text)).toThrow(message);
  });
});

test("an FSG file is read with its silent transitions, and a bad line is named", () => {
  const text =
    "FSG_BEGIN x\nNUM_STATES 4\nSTART_STATE 0\nFINAL_STATE 3\nTRANSITION 0 1 0.5\nT 1 2 1.0\nT 2 3 0.5 GO\nFSG_END";
  expect(odds(withoutEpsilonArcs(parseFsg("f", text), 1000), "go")).toBe(0.25);
  expect(() => parseFsg("f", text.replace("T 1 2", "T 1 9"))).toThrow("f:6:");
});

test("no text makes the JSGF reader crash or hang", () => {
  const token = fc.constantFrom(...'public <a> <b> <NULL> = ; ; ( ) [ ] | * + go go /2/ / { } " /* <'.split(" "));
  fc.assert(
    fc.property(fc.array(token, { maxLength: 10 }), (tokens) => {
      try {
        expect(compile(`public <a> = ${tokens.join(" ")} ; <b> = [<a>];`).stateCount).toBeGreaterThan(1);
      } catch (error) {
        expect(error).toBeInstanceOf(EarshotError);
      }
    }),
    { numRuns: 3000 },
  );
});
