import { cached, readCache, writeCache } from "#shared/base/cache";
import { type Fault, type Findings, type Place, ProfileError } from "#shared/base/errors";
import { didYouMean } from "#shared/base/suggest";
import { languageFor } from "#shared/language/language";
import { isLanguageFile } from "#shared/language/language-files";
import { Lexicon } from "#shared/language/pronunciation/lexicon";
import { hasIntegrationSentences, INTEGRATION_INTENTS, isIntegrationIntent } from "#shared/settings/integrations";
import { type Profile, placeOf, profilePath } from "#shared/settings/profile";
import type { SettingKey } from "#shared/settings/schema";
import { grammarModelFor, hasSphinxModel } from "#shared/sphinx/model-files";
import { engineFaults, willBeNeural } from "../asr/engines/choice.js";
import type { Grammar } from "../asr/grammar.js";
import { type Additions, withAdditions } from "../sentences/additions.js";
import { compile } from "../sentences/compile.js";
import type { SentenceGraph } from "../sentences/graph.js";
import { loadSentences, type ProfileSentences } from "../sentences/load.js";
import { shadowedSentences } from "../sentences/notices/shadowed.js";
import type { ProgramOutputs } from "../sentences/slots.js";
import type { SentenceSet } from "../sentences/syntax.js";
import type { TrainedSentences } from "../sentences/trained.js";
import { AutomatonTooLarge, wordAutomaton } from "../sentences/word-automaton.js";
import { languageNotices, unknownLanguage, unusedPronunciations } from "./language-findings.js";
import { unknownReplySlots } from "./reply-slots.js";
import { wordKinds } from "./word-kinds.js";

export interface TrainedProfile extends TrainedSentences {
  grammar: Grammar;
  /** The words that no dictionary has, with what they are taken to sound like. */
  guesses: [word: string, phones: string[]][];
  /** The files are faulty, and these are the sentences that they last gave. */
  isOutdated?: boolean;
}

export interface TrainingOptions {
  /** Faults found earlier, such as in the settings. They are reported together with those of the training. */
  faults?: Fault[];
  /** Fail if a slot program does, where otherwise its last good output is used. */
  isStrict?: boolean;
  /** In the place of the profile's own, to keep words that were added to it. */
  lexicon?: Lexicon;
  /** The text of a sentences.ini, in the place of the profile's files. */
  sentences?: string;
  /** What was read from the profile's files before, in the place of reading them again. */
  loaded?: ProfileSentences;
  additions?: Additions;
}

/** `all` has the additions too, where `sentences` are the profile's own. */
type Compiled = TrainedSentences & Findings & { all: SentenceSet };

/** Reads and compiles the sentences, which is enough to understand text. */
export async function trainSentences(profile: Profile, options: TrainingOptions = {}): Promise<TrainedSentences> {
  const { faults, all: _, ...trained } = await compileOrFallBack(profile, options);
  if (faults.length > 0) throw new ProfileError(faults, trained.notices);
  // Text can be understood in any language.
  if (readsFiles(options)) trained.notices.push(...unknownLanguage(profile));
  return trained;
}

/** Also builds the decoders' grammar and pronunciations, to understand speech. */
export async function trainProfile(profile: Profile, options: TrainingOptions = {}): Promise<TrainedProfile> {
  const { faults, all, ...trained } = await compileOrFallBack(profile, options);
  const model = grammarModelFor(profile);
  const guesses = new Map<string, string[]>();
  // Whisper needs no pronunciations.
  const lexicon = hasSphinxModel(profile)
    ? (options.lexicon ?? new Lexicon(profile, model, options.loaded ? [] : faults))
    : undefined;
  if (readsFiles(options)) checkIntentNames(trained, faults);
  faults.push(...engineFaults(profile), ...unknownLanguage(profile));
  if (faults.length > 0) throw new ProfileError(faults, trained.notices);
  if (readsFiles(options)) trained.notices.push(...(lexicon?.notices ?? []), ...unusedPronunciations(profile));
  trained.notices.push(...unheardWildcards(trained));
  const spoken = spokenWords(trained.graph);
  const notices: Fault[] = [];
  const pronunciations =
    lexicon?.pronounce(spoken, { notices }, guesses) ?? new Map([...spoken.keys()].map((word) => [word, []]));
  // A user cannot mend a word of Earshot's own sentences.
  trained.notices.push(...notices.filter(({ file }) => !isLanguageFile(file)));
  const build = (): Grammar["intents"] => automata(trained, all);
  const intents = options.additions ? build() : cached("grammar", [profile.directory], sourceOf(trained), build);
  const words = [...pronunciations.keys()];
  const grammar: Grammar = {
    intents,
    pronunciations: [...pronunciations],
    ...wordKinds(trained.graph, words),
    unusualWords: words.filter((word) => guesses.has(word) || lexicon?.isUsersOwn(word)),
    model,
  };
  return { ...trained, guesses: [...guesses], grammar };
}

function readsFiles({ sentences, loaded }: TrainingOptions): boolean {
  return sentences === undefined && !loaded;
}

async function compileOrFallBack(profile: Profile, options: TrainingOptions): Promise<Compiled> {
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

async function readAndCompile(profile: Profile, options: TrainingOptions, outputs: ProgramOutputs): Promise<Compiled> {
  const { settings } = profile;
  const findings = { faults: [...(options.faults ?? [])], notices: [...profile.notices] };
  const sentences = options.loaded ?? (await loadSentences(profile, findings, outputs, options.sentences));
  const { set, isEnabled } = withAdditions(sentences, options.additions);
  const graph = compile(
    set,
    { language: languageFor(settings["language.code"]), settings, isEnabled },
    findings.faults,
  );
  if (graph.starts.size === 0 && !hasIntegrationSentences(settings) && findings.faults.length === 0) {
    const [cause, fix] = sentences.whitelist
      ? ["the whitelist leaves no intent", `Name at least one in ${profilePath(profile, "training.intent-whitelist")}`]
      : ["there are no sentences", 'Write this file with a line such as "[GetTime]", then "what time is it"'];
    // What was skipped or not read is now the reason for the failure.
    const reasons = findings.notices.splice(profile.notices.length);
    findings.faults.push(...reasons, { file: profilePath(profile, "training.sentences-file"), cause, fix });
  }
  const compiled = { profile, sentences, graph, ...findings, all: set };
  if (findings.faults.length === 0 && readsFiles(options))
    findings.notices.push(...shadowedSentences(compiled), ...unknownReplySlots(compiled), ...languageNotices(compiled));
  return compiled;
}

function unheardWildcards({ profile, graph }: TrainedSentences): Fault[] {
  const wildcards = [...new Set(graph.wildcards.values())].filter(({ isShipped }) => !isShipped);
  if (wildcards.length === 0 || willBeNeural(profile)) return [];
  const [{ place }, ...others] = wildcards;
  const cause = `SoundSwallower cannot hear a wildcard, so what needs this one${others.length > 0 ? " or another" : ""} can only be typed`;
  const isChosen = profile.settings["speech-to-text.engine"] !== "auto";
  return [
    {
      ...place,
      cause,
      fix: `${isChosen ? "Set speech-to-text.engine to auto, and run" : "Run"}: earshot download-profile`,
    },
  ];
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
function checkIntentNames({ profile, sentences, graph, notices }: TrainedSentences, faults: Fault[]): void {
  const { settings } = profile;
  const check = (key: SettingKey, names: string[], purpose: string, findings: Fault[]): void => {
    for (const name of names) {
      if (sentences.intents.has(name) || graph.starts.has(name)) continue;
      // The hub adds these when it runs.
      if (["Yes", "No"].includes(name) || isIntegrationIntent(name)) continue;
      const fix = /^Hass(un)?lock/i.test(name)
        ? "Use HassTurnOff, which unlocks, or HassTurnOn, which locks. Unlocking also needs home-assistant.allow-unlocking"
        : `${didYouMean(name, [...sentences.intents.keys(), ...INTEGRATION_INTENTS])}Name an intent of your sentences`;
      findings.push({ ...placeOf(profile, key), cause: `there is no intent "${name}" to ${purpose}`, fix });
    }
  };
  check(
    "speech-to-text.intent-thresholds",
    Object.keys(settings["speech-to-text.intent-thresholds"]),
    "give a threshold to",
    faults,
  );
  // The sample profile replies to GetTime, and its sentences are off beside an integration's.
  const replied = Object.keys(settings["dialogue.replies"]).filter(
    (name) => name !== "GetTime" || !hasIntegrationSentences(settings),
  );
  check("dialogue.replies", replied, "reply to", notices);
  check("dialogue.answer-intents", settings["dialogue.answer-intents"] ?? [], "keep for answers", notices);
}

function automata({ profile, graph }: TrainedSentences, sentences: SentenceSet): Grammar["intents"] {
  const limit = profile.settings["limits.graph-states"];
  return [...sentences.intents].flatMap(([name, { place }]): Grammar["intents"] => {
    const start = graph.starts.get(name);
    try {
      return start === undefined ? [] : [[name, wordAutomaton(graph, start, limit)]];
    } catch (error) {
      if (!(error instanceof AutomatonTooLarge)) throw error;
      const cause = `the sentences of [${name}] overlap in too many ways to be compiled`;
      const fix = "Put fewer optional parts with the same words in a row, or raise limits.graph-states";
      throw new ProfileError([{ ...place, cause, fix }]);
    }
  });
}

function sourceOf({ profile: { settings }, sentences, graph }: TrainedSentences): string {
  const bearing = [settings["language.code"], settings["training.replace-numbers"], settings["limits.graph-states"]];
  const lines = sentences.lines.map(({ file, line, column, text }) => [file, line, column, text]);
  // The same lines give fewer arcs while a converter is missing.
  const arcs = graph.arcs.reduce((sum, leaving) => sum + leaving.length, 0);
  return JSON.stringify([bearing, [...graph.starts], arcs, lines]);
}
