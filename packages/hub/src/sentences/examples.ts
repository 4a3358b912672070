import { InputError } from "#shared/base/errors";
import { languageFor } from "#shared/language/language";
import { joinWords } from "#shared/language/words";
import type { Intent } from "#shared/protocol/intent";
import { type Arc, END, type SentenceGraph, WILDCARD } from "./graph.js";
import { recognizeText } from "./recognize.js";
import type { TrainedSentences } from "./trained.js";

/** How often to draw again for a sentence that has not come up yet. */
const DRAWS = 20;

/** Random sentences without end, each with its intent. Every intent is as likely as any other. */
export async function* examplesOf(
  trained: TrainedSentences,
  random: () => number = Math.random,
  intents = [...trained.graph.starts.keys()],
): AsyncGenerator<Intent, never> {
  const { graph } = trained;
  const { something } = languageFor(trained.profile.settings["language.code"]);
  const isLive = liveStates(graph);
  const starts = intents.flatMap((name) => graph.starts.get(name) ?? []).filter((start) => isLive[start]);
  const pick = <T>(items: T[]): T => items[Math.floor(random() * items.length)];
  const choices = new Map<number, Arc[]>();
  const draw = (): string => {
    const words: string[] = [];
    for (let state = pick(starts) ?? END; state !== END; ) {
      const open = choices.get(state) ?? graph.arcs[state].filter(({ to, isTypedOnly }) => isLive[to] && !isTypedOnly);
      choices.set(state, open);
      const { heard, to } = pick(open);
      if (heard !== undefined) words.push(heard === WILDCARD ? something : heard);
      state = to;
    }
    return joinWords(words);
  };
  for (const seen = new Set([""]); ; ) {
    let sentence = draw();
    for (let draws = 1; seen.has(sentence) && draws < (sentence ? DRAWS : 50 * DRAWS); draws++) sentence = draw();
    if (sentence === "") throw new InputError("The profile has no sentence that can be said.");
    seen.add(sentence);
    // Recognise the text, since two paths can have the same words and the matcher decides which one wins.
    yield await recognizeText(trained, sentence, { isAnswer: true });
  }
}

/** The states from which the end can be reached. An empty slot leaves some from which it cannot. */
function liveStates({ arcs }: SentenceGraph): boolean[] {
  const sources = arcs.map((): number[] => []);
  for (const [from, leaving] of arcs.entries()) for (const { to } of leaving) sources[to].push(from);
  const reached = new Set([END]);
  for (const state of reached) for (const source of sources[state]) reached.add(source);
  return arcs.map((_, state) => reached.has(state));
}
