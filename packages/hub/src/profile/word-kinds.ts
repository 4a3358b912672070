import type { Grammar } from "../asr/grammar.js";
import type { SentenceGraph } from "../sentences/graph.js";

/** Which of a grammar's words the decoders must take special care of, and which need none. */
export function wordKinds(graph: SentenceGraph, words: string[]): Pick<Grammar, "slotWords" | "everydayWords"> {
  const others = new Set<string>();
  for (const arcs of graph.arcs) {
    for (const { step } of arcs)
      if (step?.kind === "word" && !step.isEveryday) for (const word of step.heard) others.add(word);
  }
  const tagged = [...graph.taggedWords];
  // "In" is part of an alarm's time, but that must not change how it counts in the user's sentences.
  const isSlotWord = (word: string): boolean =>
    tagged.some(([intent, own]) => own.has(word) && !(graph.givingWay.has(intent) && others.has(word)));
  return { slotWords: words.filter(isSlotWord), everydayWords: words.filter((word) => !others.has(word)) };
}
