import type { Language } from "#shared/language/language";
import { isUnspaced, joinWords } from "#shared/language/words";
import { WILDCARD } from "../../../sentences/graph.js";
import type { WordAutomaton } from "../../../sentences/word-automaton.js";
import type { Tokenizer } from "./tokenizer.js";

/** The cost of each word in an example sentence, on a scale where a new slot word is worth 1. */
const LENGTH_COST = 0.15;
/** The prompt's greatest length. A token takes about as long to process as 25 ms of audio. */
const MOST_TOKENS = 100;

export interface Prompt {
  tokens: number[];
  words: Set<string>;
}

/**
 * Builds a prompt of example sentences, which biases Whisper towards their words and form. Sentences are picked
 * greedily, each to add the most `worth` in new words for its length.
 */
export function promptFor(
  automata: readonly WordAutomaton[],
  worth: ReadonlyMap<string, number>,
  tokenizer: Tokenizer,
  language: Language,
): Prompt {
  const { articles } = language;
  const prompt: Prompt = { tokens: [], words: new Set() };
  const worthOf = (word: string): number => (prompt.words.has(word) ? 0 : (worth.get(word) ?? 0));
  // Examples without their articles would teach Whisper to leave them out.
  const gainOf = (word: string): number => worthOf(word) + (articles.includes(word) ? 0.01 : -LENGTH_COST);
  const uses = automata.map(() => 0);
  for (;;) {
    const offers = automata.map((automaton, index) => {
      const words = bestSentence(automaton, gainOf);
      const gain = [...new Set(words)].reduce((sum, word) => sum + worthOf(word), 0);
      // An intent with a long list of names must not take all of the room.
      return { words, index, merit: gain / (words.length + 2) / (1 + uses[index]) };
    });
    const [best] = offers.sort((a, b) => b.merit - a.merit);
    if (!best || best.merit < 1e-6) return prompt;
    const tokens = exampleTokens(best.words, tokenizer, language);
    if (prompt.tokens.length + tokens.length > MOST_TOKENS) return prompt;
    prompt.tokens.push(...tokens);
    for (const word of best.words) prompt.words.add(word);
    uses[best.index]++;
  }
}

/** A sentence as Whisper would write it. */
export function exampleTokens(
  words: readonly string[],
  tokenizer: Tokenizer,
  { something, capitals }: Language,
): number[] {
  const text = joinWords(words.map((word) => (word === WILDCARD ? something : word)));
  if (isUnspaced(text)) return tokenizer.encode(/[\p{sc=Han}\p{sc=Hira}]/u.test(text) ? `${text}。` : ` ${text}`);
  const rest = capitals.reduce((written, rule) => written.replace(...rule), text.slice(1));
  // Georgian has capitals, but no sentence begins with one.
  return tokenizer.encode(` ${/\p{sc=Georgian}/u.test(text) ? text[0] : text[0].toUpperCase()}${rest}.`);
}

/** The sentence with the highest total gain. Arcs lead only to lower states, so one upward pass finds it. */
function bestSentence({ states }: WordAutomaton, gainOf: (word: string) => number): string[] {
  const best: { gain: number; arc?: [string, number] }[] = [];
  for (const { isFinal, arcs } of states) {
    let own: (typeof best)[number] = { gain: isFinal ? 0 : Number.NEGATIVE_INFINITY };
    for (const arc of arcs) {
      const gain = gainOf(arc[0]) + best[arc[1]].gain;
      if (gain > own.gain) own = { gain, arc };
    }
    best.push(own);
  }
  const words: string[] = [];
  for (let arc = best.at(-1)?.arc; arc; arc = best[arc[1]].arc) words.push(arc[0]);
  return words;
}
