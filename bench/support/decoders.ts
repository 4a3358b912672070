import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { weigh } from "#hub/asr/grammar";
import { recognizeText } from "#hub/sentences/recognize";
import { type TrainedProfile, trainProfile } from "#hub/training";
import { encodeWav } from "#shared/audio/wav";
import type { Intent } from "#shared/intent";
import { readProfile } from "#shared/settings/profile";
import { EARSHOT, folderWith, Program } from "../../test/support/processes.js";

export const DEBIAN_MODEL = "/usr/share/pocketsphinx/model/en-us";

export interface Outcome {
  /** What the decoder took the audio for, whether or not it would act on it. */
  nearest: Intent;
  confidence: number;
  acted?: Intent;
}

export interface Batch {
  outcomes: Outcome[];
  cpuSeconds: number;
}

export function train(profile: string): Promise<TrainedProfile> {
  return trainProfile(readProfile(profile, [], { EARSHOT_INTENT_RECOGNITION_FUZZY: "false" }, []));
}

export function writeClips(clips: Int16Array[]): string[] {
  const folder = folderWith();
  return clips.map((samples, index) => {
    writeFileSync(join(folder, `${index}.wav`), encodeWav(samples));
    return join(folder, `${index}.wav`);
  });
}

/** Runs a program to its end. The CPU time includes its start-up and all its threads. */
export async function timed(command: string, args: string[]): Promise<{ program: Program; cpuSeconds: number }> {
  const times = join(folderWith(), "times");
  const program = await new Program("/usr/bin/time", ["-o", times, "-f", "%U %S", command, ...args]).finish();
  if (program.code !== 0) throw new Error(`${command} failed: ${program.stderr.slice(-500)}`);
  const [user, system] = readFileSync(times, "utf8").split(" ").map(Number);
  return { program, cpuSeconds: user + system };
}

export async function earshotBatch(profile: string, files: string[]): Promise<Batch> {
  const trained = await train(profile);
  const { program, cpuSeconds } = await timed(process.execPath, [
    EARSHOT,
    "--profile",
    profile,
    "transcribe-wav",
    ...files,
  ]);
  const outcomes = program.lines.map(async ({ text, rejected, likelihood }) => {
    const nearest = await recognizeText(trained, rejected?.text ?? text);
    return { nearest, confidence: likelihood, acted: rejected ? undefined : nearest };
  });
  return { outcomes: await Promise.all(outcomes), cpuSeconds };
}

/** Debian's PocketSphinx at its defaults, with its own model and the same grammar and words. */
export async function pocketSphinxBatch(profile: string, files: string[]): Promise<Batch> {
  const trained = await train(profile);
  const { stateCount, start, end, arcs } = weigh(trained.grammar);
  const transitions = arcs.map(
    ({ from, to, probability, word = "" }) => `TRANSITION ${from} ${to} ${probability} ${word}`,
  );
  const entries = trained.grammar.pronunciations.flatMap(([word, all]) =>
    all.map((phones, index) => `${word}${index > 0 ? `(${index + 1})` : ""} ${phones}\n`),
  );
  const folder = folderWith({
    fsg: [
      "FSG_BEGIN sentences",
      `NUM_STATES ${stateCount}`,
      `START_STATE ${start}`,
      `FINAL_STATE ${end}`,
      ...transitions,
      "FSG_END\n",
    ].join("\n"),
    dict: entries.join(""),
    ctl: files.map((file) => `${file.replace(/\.wav$/, "")}\n`).join(""),
  });
  const paths = ["fsg", "dict", "ctl", "hyp", "logfn"].flatMap((name) => [`-${name}`, join(folder, name)]);
  const input = ["-adcin", "yes", "-adchdr", "44", "-cepdir", "/", "-cepext", ".wav"];
  const { cpuSeconds } = await timed("pocketsphinx_batch", ["-hmm", `${DEBIAN_MODEL}/en-us`, ...paths, ...input]);
  const outcomes = readFileSync(join(folder, "hyp"), "utf8")
    .trimEnd()
    .split("\n")
    .map(async (line) => {
      const nearest = await recognizeText(trained, line.replace(/\(.*\)$/, ""));
      return { nearest, confidence: 1, acted: nearest.intent.name ? nearest : undefined };
    });
  return { outcomes: await Promise.all(outcomes), cpuSeconds };
}
