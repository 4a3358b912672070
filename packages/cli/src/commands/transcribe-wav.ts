import { readFile } from "node:fs/promises";
import { basename, relative } from "node:path";
import { buffer } from "node:stream/consumers";
import { DecoderPool } from "#hub/speech/pool";
import { decodeWav } from "#shared/audio/decode";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { causeOf, EarshotError } from "#shared/faults";
import { type Command, UsageError } from "../command.js";
import type { Context } from "../context.js";
import { inOrder, printJson, showProgress, stdinLines } from "../streams.js";
import { transcriptionJson } from "../transcription-json.js";

interface Options {
  stdinFiles?: boolean;
  relativeDirectory?: string;
}

interface Input {
  file?: string;
  read(): Promise<Buffer>;
}

export function describe(command: Command): Command {
  return command
    .description("Transcribe WAV files, or one from stdin, against your sentences")
    .argument("[files...]")
    .option("-f, --stdin-files", "read the paths of more files from stdin")
    .option("--relative-directory <dir>", "give wav_name relative to this folder, not as the bare file name");
}

export async function run(context: Context, options: Options, files: string[]): Promise<void> {
  if (files.length === 0 && !options.stdinFiles && process.stdin.isTTY)
    throw new UsageError("Name a WAV file, or pipe one in.");
  const pool = new DecoderPool(await context.train(), context.log);
  const transcribe = async ({ file, read }: Input): Promise<object | string> => {
    try {
      const samples = decodeWav(await read());
      if (samples.length === 0) throw new EarshotError("no audio: it has a header and no samples");
      const transcript = await pool.transcribe(samples);
      if (transcript.rejection === "error") throw new EarshotError("the decoder failed on it");
      const name = file && (options.relativeDirectory ? relative(options.relativeDirectory, file) : basename(file));
      return { ...transcriptionJson(transcript, samples.length / SAMPLE_RATE), wav_name: name };
    } catch (error) {
      return `${file ?? "stdin"}: ${causeOf(error)}`;
    }
  };
  let done = 0;
  await inOrder(inputs(files, options), 2 * pool.size, transcribe, (result) => {
    if (typeof result === "string") context.fail(result);
    else printJson(result);
    showProgress(++done, options.stdinFiles ? undefined : files.length || 1);
  }).finally(() => pool.close());
}

async function* inputs(files: string[], { stdinFiles }: Options): AsyncGenerator<Input> {
  const fromStdin = { read: () => buffer(process.stdin) };
  for (const file of files) yield file === "-" ? fromStdin : { file, read: () => readFile(file) };
  if (stdinFiles) for await (const [file] of stdinLines()) yield { file, read: () => readFile(file) };
  else if (files.length === 0) yield fromStdin;
}
