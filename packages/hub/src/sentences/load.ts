import { existsSync, readdirSync } from "node:fs";
import { join, relative } from "node:path";
import type { Findings } from "#shared/base/errors";
import { packageFile } from "#shared/base/package-file";
import { didYouMean } from "#shared/base/suggest";
import { contentLines, decodeKeepingQuotes, type Line, readOptionalText } from "#shared/base/text-file";
import { heardWords } from "#shared/language/words";
import { hasIntegrationSentences } from "#shared/settings/integrations";
import { isBuiltIn, type Profile, profilePath } from "#shared/settings/profile";
import { checkConverter } from "./converters.js";
import { loadHassil } from "./hassil/load.js";
import { parseIni } from "./parse-ini.js";
import { parseTemplate, type TemplateOptions } from "./parse-template.js";
import { type ProgramOutputs, readSlot } from "./slots.js";
import { type Expression, type SentenceSet, type SlotUse, slotKey, templatesOf, visit } from "./syntax.js";

export interface ProfileSentences extends SentenceSet {
  /** The only intents to listen for, if the profile limits them. */
  whitelist?: Set<string>;
  stopWords: Set<string>;
  /** Those that come from custom_sentences, which Home Assistant is meant to run. */
  hassilIntents: Set<string>;
  /** Every line that was read: the same lines give the same graph. */
  lines: Line[];
}

function filesIn(directory: string, ending: RegExp): string[] {
  const names = existsSync(directory) ? readdirSync(directory, { recursive: true, encoding: "utf8" }) : [];
  return names
    .filter((name) => ending.test(name) && !/(^|\/)\.[^/]*$/.test(name))
    .map((name) => join(directory, name))
    .sort();
}

export function sentenceFiles(profile: Profile): string[] {
  // The built-in samples would take "turn on the lamp" away from the real lamp.
  if (isBuiltIn(profile.directory) && hasIntegrationSentences(profile.settings)) return [];
  const further = filesIn(profilePath(profile, "training.intents-directory"), /\.ini$/);
  return [profilePath(profile, "training.sentences-file"), ...further].filter(existsSync);
}

/** Whether a file is an unchanged copy of the sample sentences, as `earshot init` writes it. */
function isSamples(text: string): boolean {
  return ["en", "fr"].some((name) => readOptionalText(packageFile(`profiles/${name}/sentences.ini`), []) === text);
}

/** Home Assistant keeps a folder for each language, and those of other languages are left out. */
export function hassilFiles(profile: Profile): string[] {
  const directory = profilePath(profile, "training.custom-sentences-directory");
  const own = profile.settings["language.code"].slice(0, 2).toLowerCase();
  const languageOf = (file: string): string => /^([a-z]{2})(-\w+)?\//.exec(relative(directory, file))?.[1] ?? own;
  return filesIn(directory, /\.ya?ml$/).filter((file) => languageOf(file) === own);
}

/** Reads the sentences of a profile, or the `given` ones, and the slots that they use. */
export async function loadSentences(
  profile: Profile,
  findings: Findings,
  outputs: ProgramOutputs,
  given?: string,
): Promise<ProfileSentences> {
  const { faults } = findings;
  const options: TemplateOptions = {
    nestingLimit: profile.settings["limits.template-nesting"],
    replaceNumbers: profile.settings["training.replace-numbers"],
  };
  const yaml = (given === undefined ? hassilFiles(profile) : []).map((file) => ({
    file,
    text: readOptionalText(file, faults, decodeKeepingQuotes) ?? "",
  }));
  const hassil = loadHassil(yaml, profile.settings, findings);
  const set: ProfileSentences = {
    intents: new Map(),
    slots: new Map(),
    lists: hassil.lists,
    hassilIntents: new Set(hassil.intents.keys()),
    lines: yaml.map((source) => ({ ...source, line: 1, column: 1 })),
    stopWords: readStopWords(profile, findings),
  };
  for (const file of given === undefined ? sentenceFiles(profile) : ["sentences"]) {
    const text = given ?? readOptionalText(file, faults) ?? "";
    if (hasIntegrationSentences(profile.settings) && isSamples(text)) continue;
    const lines = contentLines(file, text);
    set.lines = set.lines.concat(lines);
    parseIni(lines, set.intents, options, faults);
  }
  for (const [name, intent] of hassil.intents) {
    const earlier = set.intents.get(name);
    if (earlier) earlier.sentences.push(...intent.sentences);
    else set.intents.set(name, intent);
  }
  // The list grows as slots bring templates of their own.
  const templates = [...set.intents.values()].flatMap(templatesOf);
  for (const template of templates) {
    const uses: SlotUse[] = [];
    visit(template, (part) => {
      if (part.kind === "slot") uses.push(part);
      if (part.kind === "marked") for (const use of part.mark.converters ?? []) checkConverter(use, profile, faults);
    });
    for (const use of uses) {
      if (set.slots.has(slotKey(use))) continue;
      const lines = await readSlot(use, profile, faults, outputs);
      const values = parseSlot(lines, options, findings);
      set.lines = set.lines.concat(lines);
      set.slots.set(slotKey(use), values);
      templates.push(values);
      if (lines.length === 0) {
        const cause = `the slot $${use.name} is empty, so sentences that need it cannot be heard`;
        findings.notices.push({ ...use.place, cause, fix: "Add values to it" });
      }
    }
  }
  return { ...set, whitelist: given === undefined ? readWhitelist(profile, set, findings) : undefined };
}

function parseSlot(lines: Line[], options: TemplateOptions, { faults, notices }: Findings): Expression {
  const valueOptions = { ...options, keepsInnerPunctuation: true };
  const values = lines.flatMap((line) => {
    const [, words, replacement] = /^([^\s:()[\]]+(?:\s+[^\s:()[\]]+)+):([^\s()]+)$/.exec(line.text) ?? [];
    if (words) {
      const fix = `Write (${words}):${replacement} to replace all of it`;
      notices.push({ ...line, cause: `only the last word of "${words}" is replaced`, fix });
    }
    return parseTemplate(line, valueOptions, faults) ?? [];
  });
  return { kind: "choice", options: values };
}

function readStopWords(profile: Profile, { faults }: Findings): Set<string> {
  const file = profilePath(profile, "intent-recognition.stop-words-file");
  return new Set(contentLines(file, readOptionalText(file, faults) ?? "").flatMap(({ text }) => heardWords(text)));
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
