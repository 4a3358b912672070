import { type Arc, END, type SentenceGraph } from "./graph.js";

/** One sentence of the graph. */
export interface SentencePath {
  intent: string;
  arcs: Arc[];
}

/** The first sentence, in the order of writing, that consists of exactly these words. */
export function matchExactly(
  graph: SentenceGraph,
  words: string[],
  intents: Iterable<string>,
): SentencePath | undefined {
  if (words.length === 0) return undefined;
  for (const intent of intents) {
    const start = graph.starts.get(intent);
    const arcs = start === undefined ? undefined : search(graph, start, words);
    if (arcs) return { intent, arcs };
  }
  return undefined;
}

/** Depth first. No state is tried twice at one position, so the time is linear however ambiguous the graph is. */
function search(graph: SentenceGraph, start: number, words: string[]): Arc[] | undefined {
  const tried = new Set<number>();
  const trail = [{ state: start, position: 0, nextArc: 0 }];
  while (trail.length > 0) {
    const here = trail[trail.length - 1];
    if (here.state === END && here.position === words.length) {
      return trail.slice(0, -1).map(({ state, nextArc }) => graph.arcs[state][nextArc - 1]);
    }
    const arc = graph.arcs[here.state][here.nextArc++];
    if (!arc) {
      trail.pop();
    } else if (arc.heard === undefined || arc.heard === words[here.position]) {
      const position = here.position + (arc.heard === undefined ? 0 : 1);
      const key = position * graph.arcs.length + arc.to;
      if (!tried.has(key)) trail.push({ state: arc.to, position, nextArc: 0 });
      tried.add(key);
    }
  }
  return undefined;
}
