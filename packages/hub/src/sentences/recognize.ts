import type { Intent } from "#shared/intent";
import { languageFor } from "#shared/language";
import type { Profile } from "#shared/settings/profile";
import { heardWords } from "#shared/words";
import { profileConverters } from "./converters.js";
import type { SentenceGraph } from "./graph.js";
import { interpret, type Meaning } from "./interpret.js";
import { matchExactly } from "./match.js";

export interface RecognizeOptions {
  /** Only these intents are tried. */
  intents?: readonly string[];
}

/** The intent of a text. If there is none, its name is empty. */
export async function recognizeText(
  { graph, profile }: { graph: SentenceGraph; profile: Profile },
  text: string,
  options: RecognizeOptions = {},
): Promise<Intent> {
  const started = performance.now();
  const intents = [...graph.starts.keys()].filter((name) => !options.intents?.length || options.intents.includes(name));
  const words = heardWords(text);
  const path = matchExactly(graph, words, intents) ?? matchExactly(graph, spellNumbers(words, profile), intents);
  const meaning = path ? await interpret(path, profileConverters(profile)) : noMeaning(text);
  return { ...meaning, recognize_seconds: (performance.now() - started) / 1000 };
}

function spellNumbers(words: string[], { settings }: Profile): string[] {
  const language = languageFor(settings["language.code"]);
  return words.flatMap((word) => {
    if (!/^-?\d{1,12}$/.test(word)) return word;
    return [...(word.startsWith("-") ? [language.minus] : []), ...language.numberReadings(Math.abs(Number(word)))[0]];
  });
}

function noMeaning(text: string): Meaning {
  const tokens = text.split(/\s+/).filter(Boolean);
  return {
    text,
    tokens,
    raw_text: text,
    raw_tokens: tokens,
    intent: { name: "", confidence: 0 },
    slots: {},
    entities: [],
  };
}
