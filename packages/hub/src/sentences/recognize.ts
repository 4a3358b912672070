import { languageFor } from "#shared/language/language";
import type { Intent } from "#shared/protocol/intent";
import { profileConverters } from "./converters.js";
import { type Drop, matchFuzzily } from "./fuzzy.js";
import { readingsOf } from "./input-words.js";
import { interpret, type Meaning } from "./interpret.js";
import { bestMatch, type SentencePath } from "./match.js";
import type { TrainedSentences } from "./trained.js";

/** No command is this long, and a search over a whole book would take a while. */
const MOST_FUZZY_WORDS = 200;

export interface RecognizeOptions {
  /** Only these intents are tried. */
  intents?: readonly string[];
  /** Values for the slots that the sentence has a place for, but that were left out. */
  defaults?: Record<string, string>;
  /** Which words may be dropped to find a sentence. The default is "extra". The hub drops only "courtesy". */
  drop?: Drop;
}

/** The intent of a text. If there is none, its name is empty. */
export async function recognizeText(
  { graph, profile, sentences }: TrainedSentences,
  text: string,
  options: RecognizeOptions = {},
): Promise<Intent> {
  const started = performance.now();
  const { settings } = profile;
  const language = languageFor(settings["language.code"]);
  const intents = [...graph.starts.keys()].filter((name) => !options.intents?.length || options.intents.includes(name));
  const readings = readingsOf(text, language, sentences.stopWords);
  const said = readings[readings.length - 1];
  let exact: SentencePath | undefined;
  for (const words of readings) exact ??= bestMatch(graph, words, intents);
  const isFuzzy = !exact && settings["intent-recognition.fuzzy"] && said.length <= MOST_FUZZY_WORDS;
  const rules = { drop: options.drop ?? "extra", language, wakePhrases: settings["wake-word.phrase"] };
  const fuzzy = isFuzzy ? matchFuzzily(graph, said, intents, rules) : undefined;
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
