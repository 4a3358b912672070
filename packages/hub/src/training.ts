import { modelFor } from "#shared/acoustic/model-files";
import { cached, readCache, writeCache } from "#shared/cache";
import { type Fault, type Findings, type Place, ProfileError } from "#shared/faults";
import { languageFor } from "#shared/language";
import { Lexicon } from "#shared/pronunciation/lexicon";
import { type Profile, placeOf, profilePath } from "#shared/settings/profile";
import { didYouMean } from "#shared/suggest";
import { compile, tooLarge } from "./sentences/compile.js";
import type { SentenceGraph } from "./sentences/graph.js";
import { loadSentences, type ProfileSentences } from "./sentences/load.js";
import type { ProgramOutputs } from "./sentences/slots.js";
import { AutomatonTooLarge, wordAutomaton } from "./sentences/word-automaton.js";
import type { Grammar } from "./speech/grammar.js";

export interface TrainedSentences {
  profile: Profile;
  sentences: ProfileSentences;
  graph: SentenceGraph;
  notices: Fault[];
}

export interface TrainedProfile extends TrainedSentences {
  grammar: Grammar;
}

export interface TrainingOptions {
  /** Such as those of the settings. They are reported with the training's own. */
  faults?: Fault[];
  /** Fail if a slot program does, where otherwise its last good output is used. */
  isStrict?: boolean;
  /** In the place of the profile's own, to keep words that were added to it. */
  lexicon?: Lexicon;
  /** The text of a sentences.ini, in the place of the profile's files. */
  sentences?: string;
}

/** Enough to understand text. */
export async function trainSentences(profile: Profile, options: TrainingOptions = {}): Promise<TrainedSentences> {
  const { faults, ...trained } = await compileOrFallBack(profile, options);
  if (faults.length > 0) throw new ProfileError(faults);
  return trained;
}

/** Enough to understand speech as well. */
export async function trainProfile(profile: Profile, options: TrainingOptions = {}): Promise<TrainedProfile> {
  const { faults, ...trained } = await compileOrFallBack(profile, options);
  const model = modelFor(profile);
  const pronunciations = (options.lexicon ?? new Lexicon(profile, model, faults)).pronounce(
    spokenWords(trained.graph),
    trained,
  );
  if (options.sentences === undefined) checkThresholds(trained, faults);
  if (faults.length > 0) throw new ProfileError(faults);
  const intents = cached("grammar", [profile.directory], sourceOf(trained), () => automata(trained));
  return { ...trained, grammar: { intents, pronunciations: [...pronunciations], model } };
}

async function compileOrFallBack(profile: Profile, options: TrainingOptions): Promise<TrainedSentences & Findings> {
  const outputs: ProgramOutputs = new Map();
  const fresh = await readAndCompile(profile, options, outputs);
  if (fresh.faults.length === 0 && outputs.size > 0) writeCache("slot-programs", [profile.directory], "", [...outputs]);
  const lastGood =
    fresh.faults.length > 0 &&
    !options.isStrict &&
    readCache<[string, string][]>("slot-programs", [profile.directory], "");
  const earlier = lastGood && (await readAndCompile(profile, options, new Map(lastGood)));
  if (!earlier || earlier.faults.length > 0) return fresh;
  earlier.notices.push(
    ...fresh.faults.map((fault) => ({ ...fault, fix: `${fault.fix}. Until then, its last good values are used` })),
  );
  return earlier;
}

async function readAndCompile(
  profile: Profile,
  options: TrainingOptions,
  outputs: ProgramOutputs,
): Promise<TrainedSentences & Findings> {
  const { settings } = profile;
  const findings = { faults: [...(options.faults ?? [])], notices: [...profile.notices] };
  const sentences = await loadSentences(profile, findings, outputs, options.sentences);
  const isEnabled = (intent: string): boolean => sentences.whitelist?.has(intent) ?? true;
  const graph = compile(
    sentences,
    { language: languageFor(settings["language.code"]), settings, isEnabled },
    findings.faults,
  );
  if (graph.starts.size === 0 && findings.faults.length === 0) {
    const [cause, fix] = sentences.whitelist
      ? ["the whitelist leaves no intent", `Name at least one in ${profilePath(profile, "training.intent-whitelist")}`]
      : ["there are no sentences", 'Write this file with a line such as "[GetTime]", then "what time is it"'];
    findings.faults.push({ file: profilePath(profile, "training.sentences-file"), cause, fix });
  }
  return { profile, sentences, graph, ...findings };
}

/** Each word that the decoder listens for, with the first place that uses it. */
function spokenWords(graph: SentenceGraph): Map<string, Place> {
  const places = new Map<string, Place>();
  for (const { step } of graph.arcs.flat()) {
    if (step?.kind !== "word" || step.isTypedOnly) continue;
    for (const word of step.heard) places.set(word, places.get(word) ?? step.place);
  }
  return places;
}

/** A misspelt name would leave a door lock with the threshold of a lamp. */
function checkThresholds({ profile, sentences }: TrainedSentences, faults: Fault[]): void {
  for (const name of Object.keys(profile.settings["speech-to-text.intent-thresholds"])) {
    if (sentences.intents.has(name)) continue;
    const fix = `${didYouMean(name, sentences.intents.keys())}Name an intent of your sentences`;
    faults.push({
      ...placeOf(profile, "speech-to-text.intent-thresholds"),
      cause: `there is no intent "${name}" to give a threshold to`,
      fix,
    });
  }
}

function automata({ profile, sentences, graph }: TrainedSentences): Grammar["intents"] {
  const limit = profile.settings["limits.graph-states"];
  return [...sentences.intents].flatMap(([name, { place }]): Grammar["intents"] => {
    const start = graph.starts.get(name);
    try {
      return start === undefined ? [] : [[name, wordAutomaton(graph, start, limit)]];
    } catch (error) {
      throw error instanceof AutomatonTooLarge ? new ProfileError([tooLarge(name, place, limit)]) : error;
    }
  });
}

function sourceOf({ profile: { settings }, sentences, graph }: TrainedSentences): string {
  const bearing = [settings["language.code"], settings["training.replace-numbers"], settings["limits.graph-states"]];
  return JSON.stringify([bearing, [...graph.starts], sentences.lines.map(({ file, text }) => [file, text])]);
}
