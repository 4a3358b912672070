import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { causeOf, type Fault } from "#shared/base/errors";
import { runProgram } from "#shared/base/program";
import { didYouMean } from "#shared/base/suggest";
import { contentLines, decodeText, type Line, readOptionalText } from "#shared/base/text-file";
import { type Profile, profilePath } from "#shared/settings/profile";
import { type SlotUse, slotKey } from "./syntax.js";

/** What slot programs have printed, by `slotKey`. A program whose output is here is not run. */
export type ProgramOutputs = Map<string, string>;

const CALENDAR = new Map<string, [count: number, format: Intl.DateTimeFormatOptions, date: (index: number) => Date]>([
  ["rhasspy/days", [7, { weekday: "long" }, (index) => new Date(2024, 0, 1 + index)]],
  ["rhasspy/months", [12, { month: "long" }, (index) => new Date(2024, index, 1)]],
]);

/** The lines of a slot: from its file, or else from its program. */
export async function readSlot(
  use: SlotUse,
  profile: Profile,
  faults: Fault[],
  outputs: ProgramOutputs,
): Promise<Line[]> {
  const source = await slotText(use, profile, faults, outputs);
  if (!source) return [];
  const lines = contentLines(source.file, source.text);
  const limit = profile.settings["limits.slot-values"];
  if (lines.length <= limit) return lines;
  const cause = `the slot has ${lines.length} values, more than ${limit}`;
  faults.push({ file: source.file, cause, fix: "Shorten it, or raise limits.slot-values" });
  return [];
}

async function slotText(
  use: SlotUse,
  profile: Profile,
  faults: Fault[],
  outputs: ProgramOutputs,
): Promise<{ file: string; text: string } | undefined> {
  const { name, args, place } = use;
  const directory = profilePath(profile, "training.slots-directory");
  // Some editors add ".txt" without showing it.
  const file = [join(directory, name), join(directory, `${name}.txt`)].find(existsSync);
  if (file) return { file, text: readOptionalText(file, faults) ?? "" };

  // Days and months are built in, and win over Rhasspy's programs of the same name, which need Python.
  const [count = 0, format, date] = CALENDAR.get(name) ?? [];
  const locale = profile.settings["language.code"].slice(0, 2);
  if (date)
    return {
      file: `$${name}`,
      text: Array.from({ length: count }, (_, index) => date(index).toLocaleString(locale, format)).join("\n"),
    };

  const program = join(profilePath(profile, "training.slot-programs-directory"), name);
  if (!existsSync(program)) {
    const hint = didYouMean(name, existsSync(directory) ? readdirSync(directory) : []);
    const fix = `${hint}Put its values in ${join(directory, name)}, one per line`;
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
