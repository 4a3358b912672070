import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { causeOf, type Findings } from "#shared/base/errors";
import { runProgram } from "#shared/base/program";
import { didYouMean } from "#shared/base/suggest";
import { contentLines, decodeText, type Line, readOptionalText } from "#shared/base/text-file";
import { baseLanguage } from "#shared/language/language";
import { type Profile, profilePath } from "#shared/settings/profile";
import { isFile } from "./files.js";
import { withoutNotes } from "./ini-lines.js";
import { choice, type Expression, type SlotUse, slotKey } from "./syntax.js";
import { TIME_SLOTS, timeSlot, withoutTimes } from "./times/slots.js";

/** What slot programs have printed, by `slotKey`. A program whose output is here is not run. */
export type ProgramOutputs = Map<string, string>;

const CALENDAR = new Map<string, [count: number, format: Intl.DateTimeFormatOptions, date: (index: number) => Date]>([
  ["rhasspy/days", [7, { weekday: "long" }, (index) => new Date(2024, 0, 1 + index)]],
  ["rhasspy/months", [12, { month: "long" }, (index) => new Date(2024, index, 1)]],
]);

/** "#1 suite" is a value. */
export const COMMENT_LINE = /^\s*(;|#(?!\d))/;
const COMMENT = /\s;/;
const BULLET = /^[-*•–]\s+/;

/** The file or program that gives the values of a slot, as in "things,lamp". */
export function slotSource(key: string, profile: Profile): { file?: string; program?: string } {
  const [name] = key.split(",");
  const directory = profilePath(profile, "training.slots-directory");
  // Some editors add ".txt" without showing it.
  const fileFor = (stem: string): string | undefined =>
    stem.includes("../") ? undefined : [join(directory, stem), join(directory, `${stem}.txt`)].find(isFile);
  const file = fileFor(key);
  if (file) return { file };
  const program = join(profilePath(profile, "training.slot-programs-directory"), name);
  return isFile(program) ? { program } : { file: fileFor(name) };
}

/** A slot such as $earshot/time, unless the profile has its own of that name. */
export function builtInSlot(use: SlotUse, profile: Profile, { notices }: Findings): Expression | undefined {
  const slot = TIME_SLOTS.get(use.name);
  if (!slot || Object.values(slotSource(slotKey(use), profile)).some(Boolean)) return undefined;
  const code = profile.settings["language.code"];
  const words = timeSlot(slot, code);
  if (use.args.length > 0)
    notices.push({ ...use.place, cause: `"${use.args.join(",")}" has no effect`, fix: `Write $${use.name}` });
  if (words) return words;
  const { cause, fix } = withoutTimes(code);
  notices.push({ ...use.place, cause: `${cause}, so sentences that need $${use.name} cannot be heard`, fix });
  return choice([]);
}

/** The lines of a slot: from its file, or else from its program. */
export async function readSlot(
  use: SlotUse,
  profile: Profile,
  findings: Findings,
  outputs: ProgramOutputs,
): Promise<Line[]> {
  const source = await slotText(use, profile, findings, outputs);
  if (!source) return [];
  const lines = withoutNotes(contentLines(source.file, source.text, COMMENT_LINE), COMMENT, BULLET);
  if (lines.length === 0) {
    const cause = `the slot $${use.name} is empty, so sentences that need it cannot be heard`;
    findings.notices.push({ ...use.place, cause, fix: "Add values to it" });
  }
  const limit = profile.settings["limits.slot-values"];
  if (lines.length <= limit) return lines;
  const cause = `the slot has ${lines.length} values, more than ${limit}`;
  findings.faults.push({ file: source.file, cause, fix: "Shorten it, or raise limits.slot-values" });
  return [];
}

async function slotText(
  use: SlotUse,
  profile: Profile,
  { faults, notices }: Findings,
  outputs: ProgramOutputs,
): Promise<{ file: string; text: string } | undefined> {
  const { name, args, place } = use;
  const directory = profilePath(profile, "training.slots-directory");
  const ownFile = join(directory, slotKey(use));
  const { file, program } = slotSource(slotKey(use), profile);
  if (file && !file.startsWith(ownFile)) {
    const cause = `"${args.join(",")}" has no effect, because ${file} is no program`;
    notices.push({ ...place, cause, fix: `Write $${name}, or put the values in ${ownFile}` });
  }
  if (file) return { file, text: readOptionalText(file, faults) ?? "" };

  // Days and months are built in, and win over Rhasspy's programs of the same name, which need Python.
  const [count = 0, format, date] = CALENDAR.get(name) ?? [];
  const locale = baseLanguage(profile.settings["language.code"]);
  if (date)
    return {
      file: `$${name}`,
      text: Array.from({ length: count }, (_, index) => date(index).toLocaleString(locale, format)).join("\n"),
    };

  if (!program) {
    const hint = didYouMean(name, [...(existsSync(directory) ? readdirSync(directory) : []), ...TIME_SLOTS.keys()]);
    const fix = `${hint}Put its values in ${ownFile}, one per line`;
    faults.push({ ...place, cause: `there is no slot $${name}`, fix });
    return undefined;
  }
  try {
    const limitSeconds = profile.settings["limits.slot-program-seconds"];
    const text =
      outputs.get(slotKey(use)) ??
      decodeText(await runProgram(program, args, { directory: profile.directory, limitSeconds }));
    if (/[^\P{Cc}\t\n]/u.test(text)) throw new Error("printed something that is not text");
    outputs.set(slotKey(use), text);
    return { file: program, text };
  } catch (error) {
    const fix = "It must be executable and print one value per line within limits.slot-program-seconds";
    faults.push({ ...place, cause: `the slot program ${program} ${causeOf(error)}`, fix });
    return undefined;
  }
}
