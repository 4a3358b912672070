import { statSync } from "node:fs";
import { join } from "node:path";
import { commandsIn } from "#hub/asr/commands-in";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { encodeWav } from "#shared/audio/wav";
import { writeAtomically } from "#shared/base/atomic-file";
import { rejected } from "#shared/protocol/transcript";
import { transcriptionJson } from "#shared/protocol/transcription-json";
import { recognizerFor } from "../batch-transcriber.js";
import { type Command, openOption, positiveNumber, sourceOptions, wholeNumber, withOptions } from "../command.js";
import type { Context } from "../context.js";
import { eventLine, freeStem, type Sink, sinkFor } from "../sinks.js";
import { printJson } from "../streams.js";

interface Options {
  audioSource?: string;
  open?: boolean;
  exitCount?: number;
  wavSink?: string;
  wavFilename: string;
  eventSink?: string;
  timeout?: number;
}

export function describe(command: Command): Command {
  return withOptions(command, ...sourceOptions, openOption)
    .description("Transcribe each command in a live stream")
    .option("-c, --exit-count <n>", "exit after so many", wholeNumber)
    .option("--timeout <seconds>", "exit if no command comes for so long", positiveNumber)
    .option("--wav-sink <path>", "save the commands in this file or folder")
    .option("--wav-filename <format>", "their names in a folder, with %Y %m %d %H %M %S", "%Y%m%d-%H%M%S")
    .option("-e, --event-sink <file>", "write a line when speech starts and stops");
}

export async function run(context: Context, options: Options): Promise<void> {
  const recognizer = await recognizerFor(context, options.open);
  const profile = context.profile();
  const events = options.eventSink === undefined ? undefined : sinkFor(options.eventSink);
  const wavs = wavSinkFor(options);
  const timedOut = new AbortController();
  const timer = options.timeout === undefined ? undefined : setTimeout(() => timedOut.abort(), options.timeout * 1000);
  const audio = context.audio(options.audioSource, AbortSignal.any([context.stopSignal(), timedOut.signal]));
  let count = 0;
  for await (const item of commandsIn(audio, recognizer, profile.settings)) {
    if ("time" in item) events?.(eventLine(item));
    // A segment that the timeout cut off may be half a command, so it is dropped.
    if (item.kind !== "segment" || timedOut.signal.aborted) continue;
    timer?.refresh();
    wavs?.(encodeWav(item.samples));
    printJson({ ...transcriptionJson(item.verdict, item.samples.length / SAMPLE_RATE), timeout: item.isTimeout });
    if (++count === options.exitCount) return;
  }
  if (timedOut.signal.aborted) printJson({ ...transcriptionJson(rejected("no-speech"), 0), timeout: true });
}

function wavSinkFor({ wavSink, wavFilename }: Options): Sink | undefined {
  if (wavSink === undefined) return undefined;
  if (!statSync(wavSink, { throwIfNoEntry: false })?.isDirectory()) return sinkFor(wavSink);
  return (wav) => {
    const now = new Date();
    const fields = {
      Y: now.getFullYear(),
      y: now.getFullYear() % 100,
      m: now.getMonth() + 1,
      d: now.getDate(),
      H: now.getHours(),
      M: now.getMinutes(),
      S: now.getSeconds(),
    };
    const name = wavFilename.replace(/%([YymdHMS])/g, (_, field: keyof typeof fields) =>
      String(fields[field]).padStart(2, "0"),
    );
    writeAtomically(`${freeStem(join(wavSink, name))}.wav`, wav);
  };
}
