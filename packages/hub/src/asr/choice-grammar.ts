import { Dictionary } from "#shared/language/pronunciation/dictionary";
import type { WordAutomaton } from "../sentences/word-automaton.js";
import type { Grammar } from "./grammar.js";

/**
 * The grammar for one question: an intent for each of its answers. Words keep the pronunciations that they have in the
 * sentences, so nothing needs training.
 */
export function choiceGrammar({ pronunciations, unusualWords, model }: Grammar, choices: string[][][]): Grammar {
  const words = new Set(choices.flat(2));
  const known = new Map(pronunciations.filter(([word]) => words.has(word)));
  const lookedUp = new Dictionary(model.dictionary).lookUp([...words].filter((word) => !known.has(word)));
  return {
    // No intent of a user's begins with a space, so none of their thresholds applies.
    intents: choices.flatMap((phrases, index) => (phrases.length > 0 ? [[` ${index}`, automatonOf(phrases)]] : [])),
    pronunciations: [...known, ...lookedUp],
    slotWords: [],
    unusualWords: unusualWords?.filter((word) => words.has(word)),
    isChoice: true,
    model,
  };
}

function automatonOf(phrases: string[][]): WordAutomaton {
  const states: WordAutomaton["states"] = [];
  const stateFor = (rests: string[][]): number => {
    const arcs = [...new Set(rests.flatMap((rest) => rest.slice(0, 1)))].map((word): [string, number] => [
      word,
      stateFor(rests.filter(([first]) => first === word).map((rest) => rest.slice(1))),
    ]);
    return states.push({ isFinal: rests.some((rest) => rest.length === 0), arcs }) - 1;
  };
  stateFor(phrases);
  return { states };
}
