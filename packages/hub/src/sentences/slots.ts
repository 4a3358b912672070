import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { causeOf, type Fault } from "#shared/faults";
import { runProgram } from "#shared/program";
import { type Profile, profilePath } from "#shared/settings/profile";
import { didYouMean } from "#shared/suggest";
import { contentLines, decodeText, type Line, readOptionalText } from "#shared/text-file";
import type { SlotUse } from "./syntax.js";

/** The lines of a slot: from its file, or else from its program. */
export async function readSlot(use: SlotUse, profile: Profile, faults: Fault[]): Promise<Line[]> {
  const source = await slotText(use, profile, faults);
  if (!source) return [];
  const lines = contentLines(source.file, source.text);
  const limit = profile.settings["limits.slot-values"];
  if (lines.length <= limit) return lines;
  const cause = `the slot has ${lines.length} values, more than ${limit}`;
  faults.push({ file: source.file, cause, fix: "Shorten it, or raise limits.slot-values" });
  return [];
}

async function slotText(
  { name, args, place }: SlotUse,
  profile: Profile,
  faults: Fault[],
): Promise<{ file: string; text: string } | undefined> {
  const directory = profilePath(profile, "training.slots-directory");
  // Some editors add ".txt" without showing it.
  const file = [join(directory, name), join(directory, `${name}.txt`)].find(existsSync);
  if (file) return { file, text: readOptionalText(file, faults) ?? "" };

  const program = join(profilePath(profile, "training.slot-programs-directory"), name);
  if (!existsSync(program)) {
    const hint = didYouMean(name, existsSync(directory) ? readdirSync(directory) : []);
    const fix = `${hint}Put its values in ${join(directory, name)}, one per line`;
    faults.push({ ...place, cause: `there is no slot $${name}`, fix });
    return undefined;
  }
  try {
    const limitSeconds = profile.settings["limits.slot-program-seconds"];
    const output = await runProgram(program, args, { directory: profile.directory, limitSeconds });
    return { file: program, text: decodeText(output) };
  } catch (error) {
    const fix = "It must be executable and print one value per line within limits.slot-program-seconds";
    faults.push({ ...place, cause: `the slot program ${program} ${causeOf(error)}`, fix });
    return undefined;
  }
}
