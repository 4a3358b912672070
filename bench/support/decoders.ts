import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type TrainedProfile, trainProfile } from "#hub/profile/training";
import { recognizeText } from "#hub/sentences/recognize";
import { encodeWav } from "#shared/audio/wav";
import type { Intent } from "#shared/protocol/intent";
import { readProfile } from "#shared/settings/profile";
import { EARSHOT, folderWith, Program } from "../../test/support/processes.js";

export const DEBIAN_MODEL = "/usr/share/pocketsphinx/model/en-us";

export interface Outcome {
  acted?: Intent;
}

export interface Batch {
  outcomes: Outcome[];
  cpuSeconds: number;
}

export function train(profile: string, env: NodeJS.ProcessEnv = {}): Promise<TrainedProfile> {
  return trainProfile(readProfile(profile, [], { EARSHOT_INTENT_RECOGNITION_FUZZY: "false", ...env }, []));
}

export function writeClips(clips: Int16Array[]): string[] {
  const folder = folderWith();
  return clips.map((samples, index) => {
    writeFileSync(join(folder, `${index}.wav`), encodeWav(samples));
    return join(folder, `${index}.wav`);
  });
}

/** Runs a program to its end. The CPU time includes its start-up and all its threads and processes. */
export async function timed(
  command: string,
  args: string[],
  { oneCore = false } = {},
): Promise<{ program: Program; cpuSeconds: number }> {
  const times = join(folderWith(), "times");
  const pinning = oneCore ? ["taskset", "-c", "0"] : [];
  const program = await new Program("/usr/bin/time", [
    "-o",
    times,
    "-f",
    "%U %S",
    ...pinning,
    command,
    ...args,
  ]).finish();
  if (program.code !== 0) throw new Error(`${command} failed: ${program.stderr.slice(-500)}`);
  const [user, system] = readFileSync(times, "utf8").split(" ").map(Number);
  return { program, cpuSeconds: user + system };
}

export async function earshotBatch(
  profile: string,
  files: string[],
  flags: string[] = [],
  timing?: Parameters<typeof timed>[2],
): Promise<Batch> {
  const trained = await train(profile);
  const args = [EARSHOT, "--profile", profile, ...flags, "transcribe-wav", ...files];
  const { program, cpuSeconds } = await timed(process.execPath, args, timing);
  const outcomes = program.lines.map(async ({ text, rejected }) => ({
    acted: rejected ? undefined : await recognizeText(trained, text),
  }));
  return { outcomes: await Promise.all(outcomes), cpuSeconds };
}
