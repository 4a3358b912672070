import { existsSync } from "node:fs";
import { type Findings, oncePerFile } from "#shared/base/errors";
import { didYouMean } from "#shared/base/suggest";
import { contentLines, decodeKeepingQuotes, type Line, readOptionalText } from "#shared/base/text-file";
import { sampleSentenceFiles } from "#shared/language/language-files";
import { heardLetterwise } from "#shared/language/words";
import { hasIntegrationSentences } from "#shared/settings/integrations";
import { isBuiltIn, type Profile, profilePath } from "#shared/settings/profile";
import { cureForConverter } from "./converters.js";
import { filesIn, isOfOtherLanguage } from "./files.js";
import { loadHassil } from "./hassil/load.js";
import { misreadSentences, misreadValues } from "./notices/misread-lines.js";
import { strayFiles } from "./notices/stray-files.js";
import { unusedEntries, unusedFiles } from "./notices/unused.js";
import { parseIni } from "./parse-ini.js";
import { parseTemplate, type TemplateOptions, UNHEARD } from "./parse-template.js";
import { referencesIn, targetOf } from "./references.js";
import { builtInSlot, type ProgramOutputs, readSlot } from "./slots.js";
import { type Expression, type SentenceSet, type SlotUse, slotKey } from "./syntax.js";

export interface ProfileSentences extends SentenceSet {
  /** The only intents to listen for, if the profile limits them. */
  whitelist?: Set<string>;
  stopWords: Set<string>;
  /** Those that come from custom_sentences, which Home Assistant is meant to run. */
  hassilIntents: Set<string>;
  /** Every line that was read: the same lines give the same graph. */
  lines: Line[];
}

export function sentenceFiles(profile: Profile): string[] {
  // The built-in samples would take "turn on the lamp" away from the real lamp.
  if (isBuiltIn(profile.directory) && hasIntegrationSentences(profile.settings)) return [];
  const further = filesIn(profilePath(profile, "training.intents-directory"), /\.ini$/);
  return [profilePath(profile, "training.sentences-file"), ...further].filter(existsSync);
}

/** Whether a file is an unchanged copy of the sample sentences, as `earshot init` writes it. */
function isSamples(text: string): boolean {
  return sampleSentenceFiles().some((file) => readOptionalText(file, []) === text);
}

/** Home Assistant keeps a folder for each language, and those of other languages are left out. */
export function hassilFiles(profile: Profile): string[] {
  const directory = profilePath(profile, "training.custom-sentences-directory");
  return filesIn(directory, /\.ya?ml$/).filter((file) => !isOfOtherLanguage(file, profile));
}

/** Reads the sentences of a profile, or the `given` ones, and the slots that they use. */
export async function loadSentences(
  profile: Profile,
  findings: Findings,
  outputs: ProgramOutputs,
  given?: string,
): Promise<ProfileSentences> {
  const { faults, notices } = findings;
  const options: TemplateOptions = {
    nestingLimit: profile.settings["limits.template-nesting"],
    replaceNumbers: profile.settings["training.replace-numbers"],
    cureForConverter: (name) => cureForConverter(name, profile),
  };
  const yaml = (given === undefined ? hassilFiles(profile) : []).map((file) => ({
    file,
    text: readOptionalText(file, faults, decodeKeepingQuotes) ?? "",
  }));
  const hassil = loadHassil(yaml, profile.settings, findings);
  const files = (given === undefined ? sentenceFiles(profile) : ["sentences"]).map((file) => {
    const text = given ?? readOptionalText(file, faults) ?? "";
    return {
      file,
      lines: contentLines(file, text),
      isOff: hasIntegrationSentences(profile.settings) && isSamples(text),
    };
  });
  const iniFiles = files.flatMap(({ lines, isOff }) => (isOff ? [] : [lines]));
  const parsing: Findings = { faults, notices: [] };
  const ini = parseIni(iniFiles, options, parsing);
  const set: SentenceSet = { intents: ini.intents, slots: new Map(), lists: hassil.lists };
  for (const [name, intent] of hassil.intents) {
    const earlier = set.intents.get(name);
    if (earlier) earlier.sentences.push(...intent.sentences);
    else set.intents.set(name, intent);
  }
  const whitelist = given === undefined ? readWhitelist(profile, set, findings) : undefined;
  let values: Line[] = [];
  await addSlots(set, whitelist, async (use) => {
    const builtIn = builtInSlot(use, profile, parsing);
    if (builtIn) return builtIn;
    const lines = await readSlot(use, profile, parsing, outputs);
    values = values.concat(lines);
    notices.push(...misreadValues(lines, profile.settings["language.code"]));
    const valueOptions = { ...options, keepsInnerPunctuation: true };
    const parsed = lines.map((line) => parseTemplate(line, valueOptions, parsing));
    return { kind: "choice", options: parsed.filter((value) => value !== UNHEARD) };
  });
  notices.push(
    ...oncePerFile(parsing.notices, ({ cause }) => cause),
    ...misreadSentences(ini.entries),
    ...unusedEntries(ini, values),
  );
  if (given === undefined && !isBuiltIn(profile.directory)) {
    notices.push(
      ...strayFiles(profile, new Set([...files, ...yaml].map(({ file }) => file))),
      ...unusedFiles(profile, files.flatMap(({ lines }) => lines).concat(values)),
    );
  }
  return {
    ...set,
    whitelist,
    hassilIntents: new Set(hassil.intents.keys()),
    lines: yaml.map((source) => ({ ...source, line: 1, column: 1 })).concat(iniFiles.flat(), values),
    stopWords: readStopWords(profile, findings),
  };
}

/** Reads only the slots that a sentence can reach. As in Rhasspy, a rule or intent that is not used may lack its own. */
async function addSlots(
  set: SentenceSet,
  whitelist: Set<string> | undefined,
  read: (use: SlotUse) => Promise<Expression>,
): Promise<void> {
  const followed = new Set<string>();
  // The list grows as rules and slots bring templates of their own.
  const templates = [...set.intents]
    .filter(([intent]) => whitelist?.has(intent) ?? true)
    .flatMap(([intent, { sentences }]) => sentences.map((body) => ({ body, intent })));
  for (const { body, intent } of templates) {
    for (const reference of referencesIn(body)) {
      if (reference.kind === "slot" && !set.slots.has(slotKey(reference)))
        set.slots.set(slotKey(reference), await read(reference));
      const target = targetOf(reference, intent, set);
      if (!target || followed.has(target.key)) continue;
      followed.add(target.key);
      templates.push(target);
    }
  }
}

function readStopWords(profile: Profile, { faults }: Findings): Set<string> {
  const file = profilePath(profile, "intent-recognition.stop-words-file");
  return new Set(contentLines(file, readOptionalText(file, faults) ?? "").flatMap(({ text }) => heardLetterwise(text)));
}

function readWhitelist(profile: Profile, { intents }: SentenceSet, findings: Findings): Set<string> | undefined {
  const file = profilePath(profile, "training.intent-whitelist");
  const lines = contentLines(file, readOptionalText(file, findings.faults) ?? "");
  for (const line of lines.filter(({ text }) => !intents.has(text))) {
    const fix = `${didYouMean(line.text, intents.keys())}Name an intent of your sentences`;
    findings.notices.push({ ...line, cause: `there is no intent "${line.text}"`, fix });
  }
  return lines.length > 0 ? new Set(lines.map(({ text }) => text)) : undefined;
}
