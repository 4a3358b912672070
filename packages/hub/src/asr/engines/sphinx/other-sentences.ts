import type { WeightedGrammar } from "../../grammar.js";
import { arcsByState } from "./network.js";

// Both functions need a grammar whose epsilon arcs all lead to its end, as the decoder does.

/** What the excluded sentences go on with, after some of their words. */
interface Branch {
  next: Map<string, Branch>;
  isSentence: boolean;
  /** The copy that was made of each state of the grammar. Undefined if only excluded sentences go on from there. */
  copies: Map<number, number | undefined>;
}

/** The grammar without some sentences, whatever fillers are around them. Undefined if no sentence is left. */
export function withoutSentences(
  grammar: WeightedGrammar,
  sentences: string[][],
  isFiller: (word: string) => boolean,
): WeightedGrammar | undefined {
  const newBranch = (): Branch => ({ next: new Map(), isSentence: false, copies: new Map() });
  const root = newBranch();
  for (const words of sentences) {
    let branch = root;
    for (const word of words)
      branch = branch.next.get(word) ?? (branch.next.set(word, newBranch()).get(word) as Branch);
    branch.isSentence = true;
  }
  const leaving = arcsByState(grammar);
  const arcs = [...grammar.arcs];
  let { stateCount } = grammar;

  // A path runs through copies of the states for as long as it follows an excluded sentence.
  function copy(state: number, branch: Branch | undefined): number | undefined {
    if (!branch) return state;
    if (state === grammar.end) return branch.isSentence ? undefined : state;
    if (branch.copies.has(state)) return branch.copies.get(state);
    const own = leaving.get(state) ?? [];
    const fillers = own.filter(({ word }) => word !== undefined && isFiller(word));
    const onward = own.flatMap((arc) => {
      if (fillers.includes(arc)) return [];
      const to = copy(arc.to, arc.word === undefined ? branch : branch.next.get(arc.word));
      return to === undefined ? [] : [{ ...arc, to }];
    });
    const from = onward.length > 0 ? stateCount++ : undefined;
    branch.copies.set(state, from);
    if (from !== undefined)
      for (const arc of [...onward, ...fillers.map((loop) => ({ ...loop, to: from }))]) arcs.push({ ...arc, from });
    return from;
  }

  const start = copy(grammar.start, root);
  return start === undefined ? undefined : { stateCount, start, end: grammar.end, arcs };
}

/** The log probability of each word on a sentence's likeliest path. That of ending there is added to the last. */
export function wordLogProbabilities(grammar: WeightedGrammar, words: string[]): number[] | undefined {
  const leaving = arcsByState(grammar);
  const total = (logs: number[]): number => logs.reduce((sum, log) => sum + log, 0);
  let paths = new Map<number, number[]>([[grammar.start, []]]);
  const keep = (into: typeof paths, state: number, logs: number[]): void => {
    const known = into.get(state);
    if (!known || total(logs) > total(known)) into.set(state, logs);
  };
  for (const word of words) {
    const longer: typeof paths = new Map();
    for (const [state, logs] of paths)
      for (const arc of leaving.get(state) ?? [])
        if (arc.word === word) keep(longer, arc.to, [...logs, Math.log(arc.probability)]);
    for (const [state, logs] of longer)
      for (const arc of leaving.get(state) ?? [])
        if (arc.word === undefined)
          keep(longer, arc.to, logs.with(-1, total(logs.slice(-1)) + Math.log(arc.probability)));
    paths = longer;
  }
  return paths.get(grammar.end);
}
