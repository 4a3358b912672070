import { join } from "node:path";
import { createInterface } from "node:readline";
import { examplesOf } from "#hub/sentences/examples";
import { joinSamples } from "#shared/audio/pcm";
import { encodeWav } from "#shared/audio/wav";
import { writeAtomically } from "#shared/base/atomic-file";
import { segmentsOf } from "#shared/vad/segmenter";
import { type Command, sourceOptions, withOptions } from "../command.js";
import type { Context } from "../context.js";
import { freeStem } from "../sinks.js";

export function describe(command: Command): Command {
  return withOptions(command, ...sourceOptions)
    .description("Prompt for random sentences, and save the recordings for test-examples")
    .option("-d, --directory <dir>", "where to save them", ".");
}

export async function run(
  context: Context,
  { audioSource, directory }: { audioSource?: string; directory: string },
): Promise<void> {
  const trained = await context.trainSentences();
  const takes = audioSource === undefined ? takesByKey(context) : takesBySpeech(context, audioSource);
  for await (const example of examplesOf(trained)) {
    process.stdout.write(`---\n${example.raw_text}\n`);
    const { done, value } = await takes.next();
    if (done) return;
    const stem = freeStem(join(directory, example.raw_text.replace(/[^\p{L}\p{N}]+/gu, "_").slice(0, 60)));
    writeAtomically(`${stem}.txt`, `${example.raw_text}\n`);
    writeAtomically(`${stem}.json`, `${JSON.stringify(example)}\n`);
    writeAtomically(`${stem}.wav`, encodeWav(value));
    context.log.info(`Saved ${stem}.wav`);
  }
}

async function* takesByKey(context: Context): AsyncGenerator<Int16Array> {
  const keys = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
  for (;;) {
    context.log.info("Press Enter to record, and again to stop. Ctrl-C ends.");
    if ((await keys.next()).done) return;
    const stop = new AbortController();
    void keys.next().then(() => stop.abort());
    const parts: Int16Array[] = [];
    for await (const samples of context.audio(undefined, stop.signal)) parts.push(samples);
    if (parts.length > 0) yield joinSamples(parts);
  }
}

/** With --audio-source, stdin may carry the audio and not the Enter key, so each speech segment is one recording. */
async function* takesBySpeech(context: Context, source: string): AsyncGenerator<Int16Array> {
  for await (const item of segmentsOf(context.audio(source), context.profile().settings)) {
    if (item.kind === "segment") yield item.samples;
  }
}
