import type { Language } from "#shared/language/language";
import { WILDCARD } from "../../../sentences/graph.js";
import type { WordAutomaton } from "../../../sentences/word-automaton.js";
import { changeCost, gapCost, phoneticKey } from "./sounds.js";

/** The cheapest way to a state of the automaton, with so many sounds of the text used up. */
interface Way {
  cost: number;
  words: readonly string[];
}

/**
 * The sentence with the least phonetic distance to a text, if that is at most `most`. It is an edit distance over the
 * whole automaton, so no sentences are listed. Those with a wildcard are left out.
 */
export function nearestSentence(
  automata: readonly WordAutomaton[],
  key: string,
  most: number,
  language: Language,
): readonly string[] | undefined {
  const sounds = Array.from({ length: key.length }, (_, at) => key.charCodeAt(at));
  const opening: Way[] = [{ cost: 0, words: [] }];
  for (const sound of sounds) opening.push({ cost: opening[opening.length - 1].cost + gapCost(sound), words: [] });
  let best: Way = { cost: most, words: [] };
  for (const { states } of automata) {
    const reached = new Map([[states.length - 1, opening]]);
    // Arcs lead only to lower states.
    for (let state = states.length - 1; state >= 0; state--) {
      const ways = reached.get(state);
      if (!ways) continue;
      if (states[state].isFinal && ways[sounds.length].cost < best.cost) best = ways[sounds.length];
      for (const [word, to] of states[state].arcs) {
        const after = word !== WILDCARD && waysAfter(ways, phoneticKey([word], language), sounds, best.cost);
        if (!after) continue;
        const rivals = reached.get(to);
        const better = after.map(({ cost, words }, at) =>
          rivals && rivals[at].cost <= cost ? rivals[at] : { cost, words: [...words, word] },
        );
        reached.set(to, better);
      }
    }
  }
  return best.words.length > 0 ? best.words : undefined;
}

/** The ways after one more word. Undefined if they all cost `most` or more. */
function waysAfter(before: Way[], key: string, sounds: number[], most: number): Way[] | undefined {
  let row = before;
  for (let index = 0; index < key.length; index++) {
    const own = key.charCodeAt(index);
    const next = [{ cost: row[0].cost + gapCost(own), words: row[0].words }];
    for (const [at, sound] of sounds.entries()) {
      const changed = row[at].cost + changeCost(own, sound);
      const unsaid = row[at + 1].cost + gapCost(own);
      const cost = Math.min(changed, unsaid, next[at].cost + gapCost(sound));
      next.push({ cost, words: (cost === changed ? row[at] : cost === unsaid ? row[at + 1] : next[at]).words });
    }
    if (next.every(({ cost }) => cost >= most)) return undefined;
    row = next;
  }
  return row;
}
