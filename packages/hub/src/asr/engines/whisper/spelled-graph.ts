import type { Language } from "#shared/language/language";
import type { WordAutomaton } from "../../../sentences/word-automaton.js";
import { lettersOf } from "./spelling.js";

/** One way to write one word. Courtesy has no word: it is read, and left out. */
export interface SpelledArc {
  letters: string;
  word?: string;
  /** It is not the word's own spelling. */
  isLoose: boolean;
  to: SpelledState;
}

/** A state of the word graph. Its arcs are spelled when a search first comes to it, as most states never are. */
export class SpelledState {
  private sorted?: SpelledArc[];

  constructor(
    readonly id: number,
    readonly isFinal: boolean,
    private readonly spell: () => SpelledArc[],
  ) {}

  /** The arcs that are spelled just so, and whether any goes on from there. */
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

/** The sentences of all intents in one graph over letters, with room for courtesy around them. Gives its start. */
export function spelledGraph(
  automata: readonly WordAutomaton[],
  spellingsOf: (word: string) => readonly string[],
  courtesy: Language["courtesy"],
): SpelledState {
  let count = 0;
  const skipping = (phrases: string[], to: SpelledState): SpelledArc[] =>
    phrases.map((phrase) => ({ letters: lettersOf(phrase), isLoose: true, to }));
  const state = (isFinal: boolean, arcs: () => SpelledArc[]): SpelledState => {
    const made: SpelledState = new SpelledState(count++, isFinal, () => [
      ...arcs(),
      ...skipping(courtesy.hesitations, made),
      ...(isFinal ? skipping(courtesy.after, end) : []),
    ]);
    return made;
  };
  const end = state(true, () => []);
  const firstArcs = automata.map(({ states }) => {
    const made = new Map<number, SpelledState>();
    const arcsFrom = (index: number): SpelledArc[] =>
      (states[index]?.arcs ?? []).flatMap(([word, target]) => {
        const to = made.get(target) ?? state(states[target].isFinal, () => arcsFrom(target));
        made.set(target, to);
        const others = spellingsOf(word).map((letters) => ({ letters, word, isLoose: true, to }));
        return [{ letters: lettersOf(word), word, isLoose: false, to }, ...others];
      });
    return () => arcsFrom(states.length - 1);
  });
  const start: SpelledState = state(false, () => [
    ...firstArcs.flatMap((arcs) => arcs()),
    ...skipping(courtesy.before, start),
  ]);
  return start;
}
