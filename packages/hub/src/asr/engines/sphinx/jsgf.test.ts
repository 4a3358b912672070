import fc from "fast-check";
import { expect, test } from "vitest";
import { EarshotError } from "#shared/base/errors";
import { defaultSettings } from "#shared/settings/schema";
import { parseFsg } from "./fsg.js";
import { compileJsgf } from "./jsgf.js";
import { withoutEpsilonArcs } from "./network.js";

const compile = (text, topRule?) =>
  withoutEpsilonArcs(compileJsgf("g", `#JSGF V1.0; grammar g;\n${text}`, defaultSettings, topRule), 100_000);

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
  ["import <other.*>;", "imports are not supported"],
  ["<a> = go;", "no public rule"],
])("%s is refused", (text, message) => {
  expect(() => compile(text)).toThrow(message);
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
