import { encodeWav } from "#shared/audio/wav";
import { AudioError } from "#shared/base/errors";
import { segmentsOf } from "#shared/vad/segmenter";
import { type Command, sourceOptions, withOptions } from "../command.js";
import type { Context } from "../context.js";
import { eventLine, sinkFor } from "../sinks.js";

interface Options {
  audioSource?: string;
  wavSink: string;
  eventSink?: string;
  outputSize?: boolean;
}

export function describe(command: Command): Command {
  return withOptions(command, ...sourceOptions)
    .description("Record one spoken command as a WAV")
    .option("-w, --wav-sink <file>", "write the WAV there, and the events to stdout", "-")
    .option("-e, --event-sink <file>", "write a line when speech starts and stops")
    .option("--output-size", "write a line with the WAV's size before it");
}

export async function run(context: Context, { audioSource, wavSink, eventSink, outputSize }: Options): Promise<void> {
  const { settings } = context.profile();
  const wavs = sinkFor(wavSink);
  const events = eventSink !== undefined || wavSink !== "-" ? sinkFor(eventSink ?? "-") : undefined;
  for await (const item of segmentsOf(context.audio(audioSource), settings)) {
    if ("time" in item) events?.(eventLine(item));
    if (item.kind !== "segment") continue;
    const wav = encodeWav(item.samples);
    if (outputSize) wavs(`${wav.length}\n`);
    return wavs(wav);
  }
  throw new AudioError("The audio ended before any speech.");
}
