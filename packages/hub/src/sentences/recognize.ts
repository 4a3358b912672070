import { languageFor } from "#shared/language/language";
import type { Intent } from "#shared/protocol/intent";
import { profileConverters } from "./converters.js";
import { type Drop, type FuzzyMatch, matchFuzzily } from "./fuzzy.js";
import type { SentenceGraph } from "./graph.js";
import { type InputWord, readingsOf } from "./input-words.js";
import { interpret, type Meaning } from "./interpret.js";
import { bestMatch, type SentencePath } from "./match.js";
import type { TrainedSentences } from "./trained.js";
import { matchWithWildcards, type WildcardRules } from "./wildcards.js";

/** No command is this long, and a search over a whole book would take a while. */
const MOST_FUZZY_WORDS = 200;

export interface RecognizeOptions {
  /** Only these intents are tried. */
  intents?: readonly string[];
  /** Values for the slots that the sentence has a place for, but that were left out. */
  defaults?: Record<string, string>;
  /** Which words may be dropped to find a sentence. The default is "extra". The hub drops only "courtesy". */
  drop?: Drop;
  /** The text answers a question, so it may be a sentence that is only a wildcard. By default, if intents are named. */
  isAnswer?: boolean;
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
  const path = findPreferred(graph, readings, intents, {
    language,
    wakePhrases: settings["wake-word.phrase"],
    drop: settings["intent-recognition.fuzzy"] ? (options.drop ?? "extra") : undefined,
    isAnswer: options.isAnswer ?? Boolean(options.intents?.length),
  });
  const meaning = path ? await interpret(path, profileConverters(profile)) : noMeaning(text);
  meaning.intent.confidence = path?.confidence ?? meaning.intent.confidence;
  for (const [tag, value] of Object.entries(options.defaults ?? {}))
    if (path?.arcs.some(({ omits }) => omits?.includes(tag))) meaning.slots[tag] ??= value;
  return { ...meaning, recognize_seconds: (performance.now() - started) / 1000 };
}

/** An intent that gives way is found only if no other has the words. */
const findPreferred: typeof findSentence = (graph, readings, intents, rules) => {
  const path = findSentence(graph, readings, intents, rules);
  if (!path || !graph.givingWay.has(path.intent)) return path;
  const others = intents.filter((name) => !graph.givingWay.has(name));
  return findSentence(graph, readings, others, { ...rules, drop: rules.drop && "courtesy" }) ?? path;
};

/** A sentence without a wildcard wins over one with a wildcard, unless it needs more than courtesy to be dropped. */
function findSentence(
  graph: SentenceGraph,
  readings: InputWord[][],
  intents: string[],
  { drop, ...rules }: WildcardRules & { drop?: Drop },
): (SentencePath & { confidence?: number }) | undefined {
  for (const words of readings) {
    const exact = bestMatch(graph, words, intents);
    if (exact) return exact;
  }
  const said = readings[readings.length - 1];
  if (said.length > MOST_FUZZY_WORDS) return undefined;
  const dropping = (words: Drop | undefined): FuzzyMatch | undefined =>
    words && matchFuzzily(graph, said, intents, { ...rules, drop: words });
  const hasWildcards = graph.wildcards.size > 0 && !dropping(drop && "courtesy");
  return (hasWildcards ? matchWithWildcards(graph, readings, intents, rules) : undefined) ?? dropping(drop);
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
