import { languageFor } from "#shared/language/language";
import { verbalise } from "#shared/language/pronunciation/verbalise";
import { heardWords } from "#shared/language/words";
import type { Intent } from "#shared/protocol/intent";
import { profileConverters } from "./converters.js";
import { matchFuzzily } from "./fuzzy.js";
import { interpret, type Meaning } from "./interpret.js";
import { matchExactly } from "./match.js";
import type { TrainedSentences } from "./trained.js";

/** No command is this long, and a search over a whole book would take a while. */
const MOST_FUZZY_WORDS = 200;

export interface RecognizeOptions {
  /** Only these intents are tried. */
  intents?: readonly string[];
  /** Values for the slots that the sentence has a place for, but that were left out. */
  defaults?: Record<string, string>;
}

/** The intent of a text. If there is none, its name is empty. */
export async function recognizeText(
  { graph, profile, sentences }: TrainedSentences,
  text: string,
  options: RecognizeOptions = {},
): Promise<Intent> {
  const started = performance.now();
  const language = languageFor(profile.settings["language.code"]);
  const intents = [...graph.starts.keys()].filter((name) => !options.intents?.length || options.intents.includes(name));
  const typed = heardWords(text).flatMap(language.split);
  const said = typed.flatMap((word) => verbalise(word, language));
  const exact =
    matchExactly(graph, typed, intents) ??
    (said.join() === typed.join() ? undefined : matchExactly(graph, said, intents));
  const isFuzzy = !exact && profile.settings["intent-recognition.fuzzy"] && said.length <= MOST_FUZZY_WORDS;
  const fuzzy = isFuzzy ? matchFuzzily(graph, said, intents, { language, stopWords: sentences.stopWords }) : undefined;
  const path = exact ?? fuzzy;
  const meaning = path ? await interpret(path, profileConverters(profile)) : noMeaning(text);
  if (fuzzy) meaning.intent.confidence = fuzzy.confidence;
  for (const [tag, value] of Object.entries(options.defaults ?? {}))
    if (path?.arcs.some(({ omits }) => omits?.includes(tag))) meaning.slots[tag] ??= value;
  return { ...meaning, recognize_seconds: (performance.now() - started) / 1000 };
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
