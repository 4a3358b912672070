import { END, type SentenceGraph } from "./graph.js";

/** The word sequences of one intent, deterministic and minimal. An arc always leads to a lower state. */
export interface WordAutomaton {
  /** The last state is the start. There are none if no sentence can be said. */
  states: { isFinal: boolean; arcs: [word: string, to: number][] }[];
}

/** Determinisation would exceed the state limit. */
export class AutomatonTooLarge extends Error {}

/**
 * Real sentences need about one subset for each state of the graph. Far more means that their number doubles with each
 * word, and that is refused long before it fills the memory.
 */
function subsetLimit(graph: SentenceGraph, stateLimit: number): number {
  return Math.min(stateLimit, stateLimit / 40 + 4 * graph.arcs.length);
}

/** Builds an intent's automaton by subset construction. The graph is acyclic, so merging equal states minimises it. */
export function wordAutomaton(graph: SentenceGraph, start: number, stateLimit: number): WordAutomaton {
  const states: WordAutomaton["states"] = [];
  const stateOfSubset = new Map<string, number>();
  const stateOfSignature = new Map<string, number>();
  const DEAD = -1;
  const mostSubsets = subsetLimit(graph, stateLimit);
  let work = 0;

  const enter = (subset: number[], key: string): Frame => {
    const { isFinal, targets, size } = successors(graph, subset);
    work += size;
    if (stateOfSubset.size > mostSubsets || work > 10 * stateLimit) throw new AutomatonTooLarge();
    return { key, isFinal, targets, arcs: [], next: 0 };
  };

  // The empty sentence is no command.
  const stack = [{ ...enter([start], ""), isFinal: false }];
  for (let state = DEAD; stack.length > 0; ) {
    const frame = stack[stack.length - 1];
    if (frame.next < frame.targets.length) {
      const [word, subset] = frame.targets[frame.next];
      const key = subset.join();
      const known = stateOfSubset.get(key);
      if (known === undefined) stack.push(enter(subset, key));
      else frame.next++;
      if (known !== undefined && known !== DEAD) frame.arcs.push([word, known]);
      continue;
    }
    stack.pop();
    const { isFinal, arcs } = frame;
    const signature = `${isFinal} ${arcs.join(" ")}`;
    state = isFinal || arcs.length > 0 ? (stateOfSignature.get(signature) ?? states.push({ isFinal, arcs }) - 1) : DEAD;
    stateOfSignature.set(signature, state);
    stateOfSubset.set(frame.key, state);
  }
  return { states };
}

interface Frame {
  key: string;
  isFinal: boolean;
  targets: [word: string, subset: number[]][];
  arcs: [word: string, to: number][];
  next: number;
}

/** Where each word leads from a set of graph states, following epsilon arcs. */
function successors(graph: SentenceGraph, subset: number[]): Pick<Frame, "isFinal" | "targets"> & { size: number } {
  const reached = new Set(subset);
  const byWord = new Map<string, Set<number>>();
  let size = 0;
  for (const state of reached) {
    size += graph.arcs[state].length;
    for (const { heard, to, isTypedOnly } of graph.arcs[state]) {
      if (isTypedOnly) continue;
      if (heard === undefined) reached.add(to);
      else byWord.set(heard, (byWord.get(heard) ?? new Set<number>()).add(to));
    }
  }
  const targets = [...byWord].map(([word, to]): [string, number[]] => [word, [...to].sort((a, b) => a - b)]);
  return { isFinal: reached.has(END), targets: targets.sort(([a], [b]) => (a < b ? -1 : 1)), size };
}

/** The state that some words lead to, if a sentence begins with them. */
export function stateAfter({ states }: WordAutomaton, words: string[]): WordAutomaton["states"][number] | undefined {
  let state = states.at(-1);
  for (const word of words) state = states[state?.arcs.find(([heard]) => heard === word)?.[1] ?? -1];
  return state;
}
