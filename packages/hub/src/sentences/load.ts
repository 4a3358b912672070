import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Fault } from "#shared/faults";
import { type Profile, profilePath } from "#shared/settings/profile";
import { didYouMean } from "#shared/suggest";
import { contentLines, type Line, readOptionalText } from "#shared/text-file";
import { checkConverter } from "./converters.js";
import { parseIni } from "./parse-ini.js";
import { parseTemplate, type TemplateOptions } from "./parse-template.js";
import { readSlot } from "./slots.js";
import { type Expression, type SentenceSet, type SlotUse, slotKey, templatesOf, visit } from "./syntax.js";

/** Faults stop the training. Notices say where a file may not mean what its writer thinks. */
export interface Findings {
  faults: Fault[];
  notices: Fault[];
}

export interface ProfileSentences extends SentenceSet {
  /** The only intents to listen for, if the profile limits them. */
  whitelist?: Set<string>;
  /** Every line that was read: the same lines give the same graph. */
  lines: Line[];
}

export function sentenceFiles(profile: Profile): string[] {
  const directory = profilePath(profile, "training.intents-directory");
  const names = existsSync(directory) ? readdirSync(directory, { recursive: true, encoding: "utf8" }) : [];
  const further = names.filter((name) => /(^|\/)[^./][^/]*\.ini$/.test(name)).map((name) => join(directory, name));
  return [profilePath(profile, "training.sentences-file"), ...further.sort()].filter(existsSync);
}

/** Reads the sentences of a profile, and the slots that they use. */
export async function loadSentences(profile: Profile, findings: Findings): Promise<ProfileSentences> {
  const { faults } = findings;
  const options: TemplateOptions = {
    nestingLimit: profile.settings["limits.template-nesting"],
    replaceNumbers: profile.settings["training.replace-numbers"],
  };
  const set: ProfileSentences = { intents: new Map(), slots: new Map(), lines: [] };
  for (const file of sentenceFiles(profile)) {
    const lines = contentLines(file, readOptionalText(file, faults) ?? "");
    set.lines = set.lines.concat(lines);
    parseIni(lines, set.intents, options, faults);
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
      const lines = await readSlot(use, profile, faults);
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
  return { ...set, whitelist: readWhitelist(profile, set, findings) };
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

function readWhitelist(profile: Profile, { intents }: SentenceSet, findings: Findings): Set<string> | undefined {
  const file = profilePath(profile, "training.intent-whitelist");
  const lines = contentLines(file, readOptionalText(file, findings.faults) ?? "");
  for (const line of lines.filter(({ text }) => !intents.has(text))) {
    const fix = `${didYouMean(line.text, intents.keys())}Name an intent of your sentences`;
    findings.notices.push({ ...line, cause: `there is no intent "${line.text}"`, fix });
  }
  return lines.length > 0 ? new Set(lines.map(({ text }) => text)) : undefined;
}
