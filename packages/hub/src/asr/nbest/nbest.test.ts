import fc from "fast-check";
import { expect, test } from "vitest";
import { rejected } from "#shared/protocol/transcript";
import { withoutSentences, wordLogProbabilities } from "../engines/sphinx/other-sentences.js";
import { inPieces } from "../long-speech.js";
import { alternativesOf, scoreOf, textOf, withHypotheses } from "./hypotheses.js";
import { latticeOf } from "./lattice.js";

const steps = (text, acoustic) =>
  text.split(" ").map((word, at) => ({ word, end: at + 1, acoustic: at === 0 ? acoustic : 0, language: 0 }));
const heard = (text, confidence) => ({
  words: text.split(" ").map((word, at) => ({ word, start: at, end: at + 1, confidence })),
  confidence,
  seconds: 0,
});

/** Each way from a node to one that has no links, with its links. */
function pathsFrom(links, node) {
  const own = links.filter(({ from }) => from === node);
  return own.length === 0 ? [[]] : own.flatMap((link) => pathsFrom(links, link.to).map((rest) => [link, ...rest]));
}

test("a lattice has just the hypotheses as its paths, with their times, scores and posteriors", () => {
  const step = fc.record({
    word: fc.constantFrom("a", "b", undefined),
    length: fc.constantFrom(0, 1, 1, 1, 2),
    acoustic: fc.integer({ min: -3, max: 0 }),
    language: fc.constantFrom(0, 0, 0, -1),
  });
  const lists = fc.uniqueArray(fc.array(step, { minLength: 1, maxLength: 4 }), {
    minLength: 1,
    maxLength: 8,
    selector: (each) => textOf(each),
  });
  fc.assert(
    fc.property(lists, (drawn) => {
      const hypotheses = drawn.map((own) => {
        let end = 0;
        return own.map((each) => {
          end += each.length;
          return { ...each, end };
        });
      });
      const { nodes, links } = latticeOf({ ...rejected("no-match"), hypotheses }, 5);
      const paths = pathsFrom(links, 0);
      const shown = (path) =>
        JSON.stringify([
          path.flatMap(({ word, end, to }) => (word ? [word, end ?? nodes[to].time] : [])),
          scoreOf(path),
        ]);
      expect(paths.map(shown).sort()).toEqual(hypotheses.map(shown).sort());
      expect(new Set(paths.map((path) => path.at(-1).to))).toEqual(new Set([nodes.length - 1]));
      const mass = (some) => some.reduce((sum, path) => sum + Math.exp(scoreOf(path)), 0);
      for (const link of links) {
        expect([link.to > link.from, nodes[link.to].time >= nodes[link.from].time]).toEqual([true, true]);
        expect(link.posterior).toBeCloseTo(mass(paths.filter((path) => path.includes(link))) / mass(paths), 9);
      }
    }),
    { numRuns: 300 },
  );
});

test("hypotheses share the words that they agree on", () => {
  const hypotheses = [steps("turn on the lamp", -1), steps("turn off the lamp", -2)];
  const { links } = latticeOf({ ...heard("turn on the lamp", 0.9), hypotheses }, 4);
  expect(links.flatMap(({ word }) => word ?? [])).toEqual(["turn", "on", "off", "the", "lamp"]);
});

test("the result comes first with its confidence, and the rivals share no more than the rest", () => {
  const found = [steps("c", -9), steps("better", -1), steps("b", -3), steps("a", -2), steps("b", 0)];
  const list = (confidence) => alternativesOf(withHypotheses(heard("a", confidence), found, 3), 5);
  expect(list(0.2)).toEqual([
    { text: "a", likelihood: 0.2 },
    { text: "better", likelihood: 0.198 },
    { text: "b", likelihood: expect.closeTo(0.2 / Math.E, 4) },
  ]);
  expect(list(0.9).reduce((sum, { likelihood }) => sum + likelihood, 0)).toBeCloseTo(1, 4);
  expect(alternativesOf(rejected("no-speech"), 5)).toEqual([]);
});

test("the alternatives of long speech combine those of its pieces", async () => {
  const pieces = [
    withHypotheses(heard("a", 0.5), [steps("a", 0), steps("b", -3)], 3),
    withHypotheses(heard("x", 0.5), [steps("x", 0), steps("y", -1)], 3),
  ];
  const { hypotheses } = await inPieces(async () => pieces.shift(), 2)(new Int16Array(48_000), { nbest: 3 });
  expect(hypotheses.map(textOf)).toEqual(["a x", "a y", "b x"]);
  expect(hypotheses[0].map(({ end }) => end)).toEqual([1, expect.closeTo(2.9)]);
});

test("sentences are taken out of a grammar, with or without fillers, and no others", () => {
  const arcs = [
    [0, 0, "um"],
    [0, 2, "go"],
    [2, 1],
    [2, 2, "on"],
    [0, 1, "stop"],
    [1, 1, "um"],
  ];
  const grammar = {
    stateCount: 3,
    start: 0,
    end: 1,
    arcs: arcs.map(([from, to, word]) => ({ from, to, word, probability: 0.5 })),
  };
  const isFiller = (word) => word === "um";
  const rest = withoutSentences(grammar, [["go", "on"], ["stop"]], isFiller);
  const texts = ["go", "um go um", "go on on", "go on", "um go on um", "stop", "um stop"];
  expect(texts.filter((text) => wordLogProbabilities(rest, text.split(" ")))).toEqual(texts.slice(0, 3));
  expect(wordLogProbabilities(rest, ["go", "on", "on"])).toEqual([0.5, 0.5, 0.25].map(Math.log));
  expect(withoutSentences({ ...grammar, arcs: grammar.arcs.slice(4) }, [["stop"]], isFiller)).toBeUndefined();
});
