import { type Arc, END, type SentenceGraph, WILDCARD } from "./graph.js";
import type { InputWord } from "./input-words.js";

/**
 * The rule for words that can be read in several ways. Each cost outweighs any number of those below it, and of equal
 * readings the one that was written first wins.
 */
const COST = { freeWord: 1e12, dropped: 1e9, droppedStopWord: 1e6, splitNumber: 1e3, inexact: 1 };

/** One sentence of the graph. A word that was dropped has an arc of its own, without a step. */
export interface SentencePath {
  intent: string;
  arcs: Arc[];
  /** The words that the sentence has, and those that were dropped. Stop words do not count. */
  kept: number;
  dropped: number;
  /** The words that wildcards took, as they were written. They are not among the kept ones. */
  free: number;
}

export interface Leeway {
  /** Whether the word at a position may be left out of a sentence of this intent. */
  mayDrop?(position: number, intent: string): boolean;
  /** Sentences with a wildcard are tried too. With "alone", even those that have no other word. */
  wildcards?: "beside words" | "alone";
}

/** The cheapest way from a state, and a position among the words, to the end of both. */
interface Way {
  cost: number;
  first?: Move;
  rest?: Way;
}

interface Move {
  arc: Arc;
  cost: number;
  kind?: "drop" | "free";
}

const NO_WAY: Way = { cost: Number.POSITIVE_INFINITY };

/** The sentence that fits the words best, if any does. */
export function bestMatch(
  graph: SentenceGraph,
  words: InputWord[],
  intents: Iterable<string>,
  { mayDrop, wildcards }: Leeway = {},
): SentencePath | undefined {
  let [best, leastCost]: [SentencePath | undefined, number] = [undefined, NO_WAY.cost];
  for (const intent of intents) {
    const start = graph.starts.get(intent);
    if (start === undefined) continue;
    const isDroppable = words.map((_, position) => mayDrop?.(position, intent) ?? false);
    const way = cheapestWay(graph, start, words, isDroppable, wildcards !== undefined);
    const path = way.cost < leastCost && pathOf(way, intent);
    if (path && (path.kept > 0 || (path.free > 0 && wildcards === "alone"))) [best, leastCost] = [path, way.cost];
    if (leastCost === 0) break;
  }
  return best;
}

/** Depth first. No state is searched twice at one position, so the time is linear however ambiguous the graph is. */
function cheapestWay(
  graph: SentenceGraph,
  start: number,
  words: InputWord[],
  isDroppable: boolean[],
  hasWildcards: boolean,
): Way {
  const keyOf = (state: number, position: number): number => position * graph.arcs.length + state;
  const known = new Map<number, Way>([[keyOf(END, words.length), { cost: 0 }]]);
  const enter = (state: number, position: number) => {
    const moves = movesFrom(graph, state, words[position], isDroppable[position]);
    if (hasWildcards && position < words.length) moves.push(...freeMovesFrom(graph, state, words[position]));
    return { key: keyOf(state, position), position, moves, tried: 0, best: NO_WAY };
  };
  const trail = [enter(start, 0)];
  while (trail.length > 0) {
    const here = trail[trail.length - 1];
    const move = here.moves[here.tried];
    if (!move || here.best.cost === 0) {
      known.set(here.key, here.best);
      trail.pop();
      continue;
    }
    const position = here.position + Number(move.arc.heard !== undefined);
    const rest = known.get(keyOf(move.arc.to, position));
    if (!rest) {
      trail.push(enter(move.arc.to, position));
      continue;
    }
    if (move.cost + rest.cost < here.best.cost) here.best = { cost: move.cost + rest.cost, first: move, rest };
    here.tried++;
  }
  return known.get(keyOf(start, 0)) ?? NO_WAY;
}

/** The moves from a state, given the next word. There is none at the end of the text. */
function movesFrom(graph: SentenceGraph, state: number, word: InputWord | undefined, isDroppable: boolean): Move[] {
  const moves: Move[] = [];
  if (graph.wildcards.has(state) && word && word.written === undefined) return moves;
  for (const arc of graph.arcs[state]) {
    if (arc.heard === undefined) {
      const splitsNumber = word?.continues && arc.step?.kind === "close" && arc.step.mark.tag !== undefined;
      if (!splitsNumber) moves.push({ arc, cost: 0 });
      else if (word.continues !== "numeral") moves.push({ arc, cost: COST.splitNumber });
    } else if (word?.plain.includes(arc.plain ?? arc.heard) && !(word.followsNumeral && graph.continuesNumber[state])) {
      moves.push({ arc, cost: arc.heard === word.text ? 0 : COST.inexact });
    }
  }
  // A word from the middle of a slot would change its value: "dining room lamp" must not become "dining lamp".
  if (word && isDroppable && (word.isStopWord || !graph.isInTag[state])) {
    const cost = word.isStopWord ? COST.droppedStopWord + Number(graph.isInTag[state]) * COST.inexact : COST.dropped;
    moves.push({ arc: { to: state, heard: word.text }, cost, kind: "drop" });
  }
  return moves;
}

/** The moves that give the next word to a wildcard. */
function freeMovesFrom(graph: SentenceGraph, state: number, word: InputWord): Move[] {
  const targets = graph.arcs[state].filter(({ heard }) => heard === WILDCARD).map(({ to }) => to);
  return [...targets, state].flatMap((to): Move[] => {
    const place = graph.wildcards.get(to)?.place;
    // A wildcard takes written words whole, so it cannot begin in the middle of one.
    if (!place || (to !== state && word.written === undefined)) return [];
    const step =
      word.written === undefined ? undefined : { kind: "word" as const, heard: [], written: word.written, place };
    return [{ arc: { to, heard: word.text, step }, cost: step ? COST.freeWord : 0, kind: "free" }];
  });
}

function pathOf(way: Way, intent: string): SentencePath {
  const moves: Move[] = [];
  for (let part: Way | undefined = way; part?.first; part = part.rest) moves.push(part.first);
  return {
    intent,
    arcs: moves.map(({ arc }) => arc),
    kept: moves.filter(({ arc, kind }) => arc.heard !== undefined && !kind).length,
    dropped: moves.filter(({ cost }) => cost === COST.dropped).length,
    free: moves.filter(({ cost }) => cost === COST.freeWord).length,
  };
}
