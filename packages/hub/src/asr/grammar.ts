import type { Language } from "#shared/language/language";
import type { Pronunciation } from "#shared/language/pronunciation/dictionary";
import type { ModelFiles } from "#shared/sphinx/model-files";
import { WILDCARD } from "../sentences/graph.js";
import { stateAfter, type WordAutomaton } from "../sentences/word-automaton.js";

/** All that a decoder needs to know of the sentences. It is plain data, for worker threads and the cache. */
export interface Grammar {
  intents: [name: string, automaton: WordAutomaton][];
  pronunciations: [word: string, pronunciations: Pronunciation[]][];
  /** The words that the values of slots are made of. A mistake in one of these changes what is done. */
  slotWords?: string[];
  /** Words that need no room in a prompt: those that only times, alarms and reminders have. */
  everydayWords?: string[];
  /** Words whose pronunciation is not from the dictionary: those that the user gave, and those that were guessed. */
  unusualWords?: string[];
  model: ModelFiles;
  /** A JSGF or FSG grammar, in the place of intents. */
  given?: WeightedGrammar;
  /** It has just the answers to one question, none of which may be favoured. */
  isChoice?: boolean;
  /** Options of the decoder's search, by their Sphinx names. */
  tuning?: Record<string, number | boolean>;
}

export interface WeightedArc {
  from: number;
  to: number;
  /** Undefined on an epsilon arc. */
  word?: string;
  probability: number;
}

/** A finite-state grammar with one start and one end. */
export interface WeightedGrammar {
  stateCount: number;
  start: number;
  end: number;
  arcs: WeightedArc[];
}

/** Joins the intents into one weighted grammar. All intents are equally likely, and so are all choices at a state. */
export function weigh({ intents }: Pick<Grammar, "intents">): WeightedGrammar {
  const [start, end] = [0, 1];
  const arcs: WeightedArc[] = [];
  let stateCount = 2;
  for (const [, { states }] of intents) {
    const first = stateCount;
    stateCount += states.length;
    const numberOf = (state: number): number => (states[state].arcs.length === 0 ? end : first + state);
    for (const [state, { isFinal, arcs: leaving }] of states.entries()) {
      if (leaving.length === 0) continue;
      const isStart = state === states.length - 1;
      const from = isStart ? start : first + state;
      const probability = 1 / (leaving.length + Number(isFinal)) / (isStart ? intents.length : 1);
      for (const [word, to] of leaving) arcs.push({ from, to: numberOf(to), word, probability });
      if (isFinal) arcs.push({ from, to: end, probability });
    }
  }
  return { stateCount, start, end, arcs };
}

/**
 * Restricts a grammar to the named intents. If it has none of them it is returned whole, since it must not be empty.
 */
export function narrowed(grammar: Grammar, names: readonly string[] | undefined): Grammar {
  const intents = grammar.intents.filter(([name, { states }]) => names?.includes(name) && states.length > 0);
  if (intents.length === 0) return grammar;
  const words = new Set(intents.flatMap(([, { states }]) => states.flatMap(({ arcs }) => arcs.map(([word]) => word))));
  return { ...grammar, intents, pronunciations: grammar.pronunciations.filter(([word]) => words.has(word)) };
}

/** The first intent that has just these words as a sentence. */
export function intentOf({ intents }: Grammar, words: string[]): string | undefined {
  return intents.find(([, automaton]) => stateAfter(automaton, words)?.isFinal)?.[0];
}

/** Whether a longer sentence begins with these words. */
export function canGoOn({ intents, given }: Grammar, words: string[]): boolean {
  return !!given || intents.some(([, automaton]) => leadsOn(automaton, words));
}

function leadsOn({ states }: WordAutomaton, words: string[]): boolean {
  let state = states.at(-1);
  for (const word of words) {
    // A wildcard takes any number of words.
    if (state?.arcs.some(([heard]) => heard === WILDCARD)) return true;
    state = states[state?.arcs.find(([heard]) => heard === word)?.[1] ?? -1];
  }
  return Boolean(state?.arcs.length);
}

/** A key that is equal for two sentences of the same intent with the same slot words. */
export function meaningOf(grammar: Grammar, words: string[], language: Language): string {
  const { articles, courtesy, oh } = language;
  const counts = (word: string): boolean =>
    (grammar.slotWords?.includes(word) ?? true) && !articles.includes(word) && !courtesy.hesitations.includes(word);
  return [
    intentOf(grammar, words),
    ...words.filter(counts).map((word) => (word === oh ? language.numberReadings(0)[0] : word)),
  ].join(" ");
}
