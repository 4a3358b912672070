import { languageFor } from "#shared/language/language";
import { heardWords } from "#shared/language/words";
import type { Settings } from "#shared/settings/schema";
import { shippedSentences } from "../sentences/additions.js";
import type { SentenceSet } from "../sentences/syntax.js";
import type { TrainedProfile } from "./training.js";

/** Yes and No, so that a flow can ask a question without a profile of its own. */
export function answerSentences(settings: Settings): SentenceSet {
  const answers = Object.entries(languageFor(settings["language.code"]).answers);
  return shippedSentences(
    "the built-in answers",
    answers.map(([name, words]) => `[${name}]\n${words.join("\n")}`).join("\n"),
  );
}

/** The intents that are heard only after a question. */
export function answerIntents({ profile: { settings }, grammar }: TrainedProfile): Set<string> {
  const named = settings["dialogue.answer-intents"];
  const openers = Object.values(languageFor(settings["language.code"]).answers)
    .flat()
    .map((answer) => heardWords(answer)[0]);
  const found = grammar.intents.filter(([, { states }]) => {
    const first = states.at(-1)?.arcs ?? [];
    return first.length > 0 && first.every(([word, to]) => openers.includes(word) && states[to].isFinal);
  });
  return new Set(["Yes", "No", ...(named ?? found.map(([name]) => name))]);
}
