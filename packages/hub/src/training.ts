import { createHash } from "node:crypto";
import { type Fault, type Place, ProfileError } from "#shared/faults";
import { languageFor } from "#shared/language";
import { lookUpWords, unknownWordFault } from "#shared/lexicon";
import { type Profile, placeOf, profilePath } from "#shared/settings/profile";
import { didYouMean } from "#shared/suggest";
import { cached } from "./cache.js";
import { compile, tooLarge } from "./sentences/compile.js";
import type { SentenceGraph, Step } from "./sentences/graph.js";
import { type Findings, loadSentences, type ProfileSentences } from "./sentences/load.js";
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

/** Enough to understand text. `earlierFaults`, such as those of the settings, are reported with its own. */
export async function trainSentences(profile: Profile, earlierFaults: Fault[] = []): Promise<TrainedSentences> {
  const faults = [...earlierFaults];
  const trained = await readAndCompile(profile, { faults, notices: [] });
  if (faults.length > 0) throw new ProfileError(faults);
  return trained;
}

/** Enough to understand speech as well. */
export async function trainProfile(profile: Profile, earlierFaults: Fault[] = []): Promise<TrainedProfile> {
  const faults = [...earlierFaults];
  const trained = await readAndCompile(profile, { faults, notices: [] });
  const pronunciations = pronounce(trained, faults);
  checkThresholds(trained, faults);
  if (faults.length > 0) throw new ProfileError(faults);
  const intents = cached(`grammar-${digest(profile.directory)}`, sourceDigest(trained), () => automata(trained));
  return { ...trained, grammar: { intents, pronunciations } };
}

async function readAndCompile(profile: Profile, findings: Findings): Promise<TrainedSentences> {
  const { settings } = profile;
  const sentences = await loadSentences(profile, findings);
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
  return { profile, sentences, graph, notices: findings.notices };
}

function pronounce({ profile, graph }: TrainedSentences, faults: Fault[]): Grammar["pronunciations"] {
  const places = new Map<string, Place>();
  const note = (step: Step | undefined): void => {
    if (step?.kind === "word") for (const word of step.heard) places.set(word, places.get(word) ?? step.place);
  };
  for (const arcs of graph.arcs) for (const { step } of arcs) note(step);
  const found = lookUpWords(places.keys(), profile, faults);
  for (const [word, place] of places) {
    if (found.get(word)?.length === 0) faults.push({ ...place, ...unknownWordFault(word, profile) });
  }
  return [...found];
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

function sourceDigest({ profile: { settings }, sentences, graph }: TrainedSentences): string {
  const bearing = [settings["language.code"], settings["training.replace-numbers"], settings["limits.graph-states"]];
  return digest(JSON.stringify([bearing, [...graph.starts], sentences.lines.map(({ file, text }) => [file, text])]));
}

function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 32);
}
