import { InputError, LimitError } from "#shared/base/errors";
import type { WeightedArc, WeightedGrammar } from "../../grammar.js";

/** Removes all epsilon arcs but those into the end state, because the decoder follows only one in a row. */
export function withoutEpsilonArcs(grammar: WeightedGrammar, limit: number): WeightedGrammar {
  const leaving = arcsByState(grammar);
  const [start, end] = [0, 1];
  const numbers = new Map([[grammar.start, start]]);
  const arcs: WeightedArc[] = [];
  let work = 0;
  for (const [state, from] of numbers) {
    const odds = new Map([[state, 1]]);
    for (const queue = [state]; queue.length > 0; ) {
      const via = queue.pop() ?? state;
      for (const { to, word, probability } of leaving.get(via) ?? []) {
        const reached = Math.min(1, probability) * (odds.get(via) ?? 1);
        if (++work > limit) throw new LimitError(`the grammar needs more than ${limit} states (limits.graph-states)`);
        if (word === undefined && reached > (odds.get(to) ?? 0)) queue.push(odds.set(to, reached) && to);
      }
    }
    for (const [via, reached] of odds) {
      if (via === grammar.end) arcs.push({ from, to: end, probability: reached });
      for (const { to, word, probability } of leaving.get(via) ?? []) {
        if (word === undefined || probability === 0) continue;
        numbers.set(to, numbers.get(to) ?? numbers.size + 1);
        arcs.push({ from, to: numbers.get(to) ?? end, word, probability: reached * probability });
      }
    }
  }
  if (!arcs.some(({ to }) => to === end)) throw new InputError("the grammar has no sentence");
  return { stateCount: numbers.size + 1, start, end, arcs };
}

/** The arcs that leave each state. */
export function arcsByState({ arcs }: WeightedGrammar): Map<number, WeightedArc[]> {
  const leaving = new Map<number, WeightedArc[]>();
  for (const arc of arcs) if (!leaving.get(arc.from)?.push(arc)) leaving.set(arc.from, [arc]);
  return leaving;
}

/** The grammar of exactly these words. */
export function linearGrammar(words: string[]): WeightedGrammar {
  const arcs = words.map((word, from) => ({ from, to: from + 1, word, probability: 1 }));
  return { stateCount: words.length + 1, start: 0, end: words.length, arcs };
}
