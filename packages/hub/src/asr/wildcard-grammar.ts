import { WILDCARD } from "../sentences/graph.js";
import type { WordAutomaton } from "../sentences/word-automaton.js";
import type { Grammar } from "./grammar.js";

/** What a sentence is made of. */
interface Makeup {
  hasWildcard: boolean;
  hasWord: boolean;
}

const DEAD = -1;

/** The sentences that have no wildcard. */
export function literalPart(grammar: Grammar): Grammar {
  return partOf(grammar, ({ hasWildcard }) => !hasWildcard);
}

/** The sentences that have a wildcard. Those that have nothing else are only for an answer. */
export function wildcardPart(grammar: Grammar, isAnswer: boolean): Grammar {
  return partOf(grammar, ({ hasWildcard, hasWord }) => hasWildcard && (hasWord || isAnswer));
}

export function hasSentences({ intents, given }: Grammar): boolean {
  return given !== undefined || intents.some(([, { states }]) => states.length > 0);
}

function partOf(grammar: Grammar, isWanted: (makeup: Makeup) => boolean): Grammar {
  const intents = grammar.intents.flatMap(([name, automaton]): Grammar["intents"] => {
    if (automaton.states.some(({ arcs }) => arcs.some(([word]) => word === WILDCARD)))
      return [[name, filtered(automaton, isWanted)]];
    return isWanted({ hasWildcard: false, hasWord: true }) ? [[name, automaton]] : [];
  });
  return { ...grammar, intents };
}

function filtered(automaton: WordAutomaton, isWanted: (makeup: Makeup) => boolean): WordAutomaton {
  const states: WordAutomaton["states"] = [];
  const known = new Map<string, number>();
  const copy = (state: number, makeup: Makeup): number => {
    const key = `${state} ${makeup.hasWildcard} ${makeup.hasWord}`;
    let made = known.get(key);
    if (made !== undefined) return made;
    const arcs = automaton.states[state].arcs.flatMap(([word, to]): [string, number][] => {
      const target = copy(to, { ...makeup, [word === WILDCARD ? "hasWildcard" : "hasWord"]: true });
      return target === DEAD ? [] : [[word, target]];
    });
    const isFinal = automaton.states[state].isFinal && isWanted(makeup);
    made = isFinal || arcs.length > 0 ? states.push({ isFinal, arcs }) - 1 : DEAD;
    known.set(key, made);
    return made;
  };
  copy(automaton.states.length - 1, { hasWildcard: false, hasWord: false });
  return { states };
}
