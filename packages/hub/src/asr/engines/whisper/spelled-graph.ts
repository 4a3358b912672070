import type { Language } from "#shared/language/language";
import { WILDCARD } from "../../../sentences/graph.js";
import type { WordAutomaton } from "../../../sentences/word-automaton.js";
import { lettersOf } from "./spelling.js";

/** One spelling of one word. A filler such as "please" has no `word`: it is matched, and left out of the result. */
export interface SpelledArc {
  letters: string;
  word?: string;
  /** True for any but the word's own spelling, such as a homophone's. */
  isLoose: boolean;
  to: SpelledState;
}

/** A state of the word graph. Its arcs are spelled lazily, because a search never reaches most states. */
export class SpelledState {
  private sorted?: SpelledArc[];
  private wildcards?: SpelledState[];

  constructor(
    readonly id: number,
    readonly isFinal: boolean,
    private readonly spell: () => SpelledArc[],
    private readonly findWildcards: () => SpelledState[],
  ) {}

  /** The states that follow a wildcard which begins here. */
  get afterWildcard(): SpelledState[] {
    this.wildcards ??= this.findWildcards();
    return this.wildcards;
  }

  /** The arcs with exactly these letters, and whether a longer spelling begins with them. */
  lookUp(letters: string): { complete: SpelledArc[]; canGoOn: boolean } {
    this.sorted ??= this.spell().sort((a, b) => (a.letters < b.letters ? -1 : Number(a.letters > b.letters)));
    const { sorted } = this;
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle].letters < letters) low = middle + 1;
      else high = middle;
    }
    while (sorted[high]?.letters === letters) high++;
    return { complete: sorted.slice(low, high), canGoOn: sorted[high]?.letters.startsWith(letters) ?? false };
  }
}

/** Joins all intents into one graph of spellings, with optional polite phrases and hesitations. Returns its start. */
export function spelledGraph(
  automata: readonly WordAutomaton[],
  spellingsOf: (word: string) => readonly string[],
  courtesy: Language["courtesy"],
): SpelledState {
  let count = 0;
  const skipping = (phrases: string[], to: SpelledState): SpelledArc[] =>
    phrases.map((phrase) => ({ letters: lettersOf(phrase), isLoose: true, to }));
  const state = (isFinal: boolean, leaving: () => [string, SpelledState][], before: string[] = []): SpelledState => {
    const made: SpelledState = new SpelledState(
      count++,
      isFinal,
      () => [
        ...leaving().flatMap(([word, to]) => (word === WILDCARD ? [] : spelled(word, to))),
        ...skipping([...before, ...courtesy.hesitations], made),
        ...(isFinal ? skipping(courtesy.after, end) : []),
      ],
      () => leaving().flatMap(([word, to]) => (word === WILDCARD ? [to] : [])),
    );
    return made;
  };
  const spelled = (word: string, to: SpelledState): SpelledArc[] => [
    { letters: lettersOf(word), word, isLoose: false, to },
    ...spellingsOf(word).map((letters) => ({ letters, word, isLoose: true, to })),
  ];
  const end = state(true, () => []);
  const firstArcs = automata.map(({ states }) => {
    const made = new Map<number, SpelledState>();
    const arcsFrom = (index: number): [string, SpelledState][] =>
      (states[index]?.arcs ?? []).map(([word, target]) => {
        const to = made.get(target) ?? state(states[target].isFinal, () => arcsFrom(target));
        made.set(target, to);
        return [word, to];
      });
    return () => arcsFrom(states.length - 1);
  });
  return state(false, () => firstArcs.flatMap((arcs) => arcs()), courtesy.before);
}
