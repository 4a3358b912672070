// What nothing uses. Uses are found in the text, so that a line that is faulty or skipped still counts as one.
import { join, relative } from "node:path";
import { type Fault, listSome, oncePerFile } from "#shared/base/errors";
import type { Line } from "#shared/base/text-file";
import { trimPunctuation } from "#shared/language/words";
import { type Profile, profilePath } from "#shared/settings/profile";
import { filesIn, isSetAside } from "../files.js";
import type { Ini } from "../parse-ini.js";
import { SHARED_SECTION, splitRuleName } from "../references.js";
import { slotSource } from "../slots.js";

const RULE_USE = /<([^<>]+)>/g;
const SLOT_USE = /(\$[^\s()[\]{}<>|:!]+)/g;
const CONVERTER_USE = /!([^\s()[\]{}<>|:!,]+)/g;

function namesIn(lines: Line[], use: RegExp): string[] {
  return [
    ...lines
      .map(({ text }) => text)
      .join("\n")
      .matchAll(use),
  ].map(([, name]) => name.trim());
}

/** Rules that nothing uses, and intents without sentences. `values` are the lines of the slots. */
export function unusedEntries({ intents, entries }: Ini, values: Line[]): Fault[] {
  const uses = entries.flatMap((entry) => namesIn([entry], RULE_USE).map((name) => splitRuleName(name, entry.intent)));
  const inValues = namesIn(values, RULE_USE).map((name) => splitRuleName(name, SHARED_SECTION));
  const used = new Set([...uses, ...inValues].map(([intent, rule]) => `${intent}.${rule}`));
  const usedNames = new Set([...uses, ...inValues].map(([, rule]) => rule));
  const isUsed = (intent: string, rule: string): boolean =>
    intent === SHARED_SECTION
      ? usedNames.has(rule)
      : used.has(`${intent}.${rule}`) || used.has(`${SHARED_SECTION}.${rule}`);
  const rules = entries.flatMap(({ file, line, intent, rule }) => {
    if (rule === undefined || isUsed(intent, rule)) return [];
    return { file, line, cause: `nothing uses the rule "${rule}"`, fix: `Write <${rule}> in a sentence, or remove it` };
  });
  // A section may exist only to lend its rules to others.
  const inUse = new Set(
    entries.flatMap(({ intent, rule }) => (rule === undefined || isUsed(intent, rule) ? intent : [])),
  );
  const empty = [...intents].flatMap(([name, { sentences, place }]) => {
    if (sentences.length > 0 || inUse.has(name)) return [];
    return { ...place, cause: `[${name}] has no sentences`, fix: 'Write one below it, on a line without "="' };
  });
  return [...oncePerFile(rules), ...oncePerFile(empty)];
}

/** One notice for each folder of slots, slot programs or converters with files that none of these lines uses. */
export function unusedFiles(profile: Profile, lines: Line[]): Fault[] {
  const slots = new Set(namesIn(lines, SLOT_USE).map((use) => trimPunctuation(use).slice(1)));
  const converters = profilePath(profile, "training.converters-directory");
  const used = new Set([
    ...[...slots].flatMap((key) => Object.values(slotSource(key, profile))),
    ...namesIn(lines, CONVERTER_USE).map((name) => join(converters, trimPunctuation(name))),
  ]);
  const folders = [
    [profilePath(profile, "training.slots-directory"), "Write $ and the file's name in a sentence"],
    [
      profilePath(profile, "training.slot-programs-directory"),
      "Write $ and its name in a sentence, and have no slot file of that name",
    ],
    [converters, "Write ! and its name in a tag"],
  ];
  return folders.flatMap(([folder, use]) => {
    const unused = filesIn(folder)
      .filter((file) => !used.has(file))
      .map((file) => relative(folder, file))
      // Rhasspy puts its own into every profile.
      .filter((name) => !isSetAside(name) && !name.startsWith("rhasspy/"));
    if (unused.length === 0) return [];
    const cause = `nothing uses this file${unused.length > 1 ? `, nor ${listSome(unused.slice(1))}` : ""}`;
    return { file: join(folder, unused[0]), cause, fix: `${use}, or remove it` };
  });
}
