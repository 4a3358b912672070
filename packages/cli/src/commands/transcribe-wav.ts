import { readFile } from "node:fs/promises";
import { basename, relative } from "node:path";
import { buffer } from "node:stream/consumers";
import { InvalidArgumentError } from "commander";
import { isListLength, MOST_ALTERNATIVES } from "#hub/asr/nbest/extras";
import type { Lattice } from "#hub/asr/nbest/lattice";
import { AudioError, causeOf } from "#shared/base/errors";
import { batchTranscriber } from "../batch-transcriber.js";
import { type Command, openOption, UsageError } from "../command.js";
import type { Context } from "../context.js";
import { LatticeFolder } from "../lattice-folder.js";
import { inOrder, printJson, showProgress, stdinLines } from "../streams.js";

interface Options {
  stdinFiles?: boolean;
  inputSize?: boolean;
  open?: boolean;
  relativeDirectory?: string;
  nbest?: number;
  lattice?: string;
}

interface Input {
  file?: string;
  read(): Promise<Buffer> | Buffer;
}

interface Result {
  json: object;
  lattice?: Lattice;
  file?: string;
}

export function describe(command: Command): Command {
  return command
    .description("Transcribe audio files, or one from stdin, against your sentences")
    .argument("[files...]")
    .option("-f, --stdin-files", "read the paths of more files from stdin")
    .option("--input-size", "stdin holds several files, each after a line with its size in bytes")
    .option("--relative-directory <dir>", "give wav_name relative to this folder, not as the bare file name")
    .option("--nbest <n>", "add up to so many alternatives, the likeliest first", listLength)
    .option("--lattice <dir>", "write each word lattice to this folder, as HTK SLF")
    .addOption(openOption);
}

function listLength(text: string): number {
  if (!isListLength(Number(text)))
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${MOST_ALTERNATIVES}.`);
  return Number(text);
}

export async function run(context: Context, options: Options, files: string[]): Promise<void> {
  if (files.length === 0 && !options.stdinFiles && process.stdin.isTTY)
    throw new UsageError("Name an audio file, or pipe one in.");
  const lattices = options.lattice === undefined ? undefined : new LatticeFolder(options.lattice);
  const batch = await batchTranscriber(context, options.open, { nbest: options.nbest, lattice: !!lattices });
  const transcribe = async ({ file, read }: Input): Promise<Result | string> => {
    try {
      const name = file && (options.relativeDirectory ? relative(options.relativeDirectory, file) : basename(file));
      const { lattice, ...json } = await batch.transcribe(await read());
      return { json: { ...json, wav_name: name }, lattice, file };
    } catch (error) {
      return `${file ?? "stdin"}: ${causeOf(error)}`;
    }
  };
  let done = 0;
  await inOrder(inputs(files, options), batch.concurrency, transcribe, (result) => {
    if (typeof result === "string") context.fail(result);
    else printJson({ ...result.json, lattice_file: result.lattice && lattices?.write(result.lattice, result.file) });
    showProgress(++done, options.stdinFiles || options.inputSize ? undefined : files.length || 1);
  }).finally(() => batch.close());
}

async function* inputs(files: string[], { stdinFiles, inputSize }: Options): AsyncGenerator<Input> {
  const fromStdin = { read: () => buffer(process.stdin) };
  for (const file of files) yield file === "-" ? fromStdin : { file, read: () => readFile(file) };
  if (stdinFiles) for await (const [file] of stdinLines()) yield { file, read: () => readFile(file) };
  else if (inputSize) yield* sizedInputs();
  else if (files.length === 0) yield fromStdin;
}

async function* sizedInputs(): AsyncGenerator<Input> {
  let pending: Buffer = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    pending = Buffer.concat([pending, chunk]);
    for (;;) {
      const head = pending.toString("latin1", 0, 32);
      const [line, size] = /^\s*(\d{1,10})\r?\n/.exec(head) ?? [];
      if (line === undefined && !/^\s*\d{0,10}\r?$/.test(head))
        throw new AudioError("stdin: a line with the size of the next WAV is missing.");
      if (line === undefined || pending.length < line.length + Number(size)) break;
      const wav = pending.subarray(line.length, line.length + Number(size));
      pending = pending.subarray(line.length + wav.length);
      yield { read: () => wav };
    }
  }
  if (pending.toString("latin1").trim() !== "")
    throw new AudioError("stdin: the last WAV is shorter than its size line says.");
}
