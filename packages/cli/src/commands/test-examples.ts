import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { recognizeText } from "#hub/sentences/recognize";
import type { TrainedSentences } from "#hub/sentences/trained";
import { AUDIO_ENDING } from "#shared/audio/file-format";
import { writeAtomically } from "#shared/base/atomic-file";
import { causeOf, FileError, InputError } from "#shared/base/errors";
import { contentLines, decodeText, readOptionalText } from "#shared/base/text-file";
import { batchTranscriber } from "../batch-transcriber.js";
import { type Command, openOption, SettingOption, withOptions } from "../command.js";
import type { Context } from "../context.js";
import { type Example, exampleReport } from "../example-report.js";
import { inOrder, printJson, showProgress } from "../streams.js";

interface Options {
  directory: string;
  results?: string;
  expected?: string;
  actual?: string;
  open?: boolean;
}

type Examples = Map<string, Example>;

export function describe(command: Command): Command {
  return withOptions(
    command,
    openOption,
    new SettingOption("--threads <n>", "the most decoders at once", "speech-to-text.workers"),
  )
    .description("Report how well the audio files of a folder are recognised")
    .option("-d, --directory <dir>", "audio files, each with a .json intent or a .txt sentence", ".")
    .option("-r, --results <dir>", "also save the report and the intents there")
    .option("--expected <file>", "take the expected intents from these JSON lines, by wav_name")
    .option("--actual <file>", "take the recognised intents from these JSON lines, and decode nothing");
}

export async function run(context: Context, options: Options): Promise<void> {
  const trained = await context.trainSentences();
  const expected = options.expected
    ? await readLines(options.expected)
    : await readFolder(options.directory, trained, context);
  if (expected.size === 0) throw new InputError(`There are no examples in ${options.expected ?? options.directory}.`);
  const actual = options.actual
    ? await readLines(options.actual)
    : await recognise([...expected.keys()], options, trained, context);
  const report = exampleReport(expected, actual);
  printJson(report);
  if (options.results === undefined) return;
  writeAtomically(join(options.results, "report.json"), `${JSON.stringify(report, null, 2)}\n`);
  for (const [name, examples] of Object.entries({ expected, actual })) {
    const lines = [...examples].map(([wav_name, example]) => `${JSON.stringify({ ...example, wav_name })}\n`);
    writeAtomically(join(options.results, `${name}.jsonl`), lines.join(""));
  }
}

function parseExample(text: string, place: string): Example & { wav_name?: string } {
  try {
    return { ...JSON.parse(text) };
  } catch {
    throw new InputError(`${place} is not JSON`);
  }
}

async function readLines(file: string): Promise<Examples> {
  const bytes = await readFile(file).catch((error) => Promise.reject(new FileError(`${file}: ${causeOf(error)}`)));
  const examples = contentLines(file, decodeText(bytes)).map(({ text, line }) => parseExample(text, `${file}:${line}`));
  return new Map(examples.map((example, index) => [example.wav_name ?? String(index + 1), example]));
}

async function readFolder(directory: string, trained: TrainedSentences, context: Context): Promise<Examples> {
  const names = await readdir(directory, { recursive: true }).catch((error) =>
    Promise.reject(new FileError(`${directory}: ${causeOf(error)}`)),
  );
  const examples: Examples = new Map();
  const isWav = (name: string): boolean => /\.wav$/i.test(name);
  const stemOf = (name: string): string => name.replace(AUDIO_ENDING, "");
  const wavStems = new Set(names.filter(isWav).map(stemOf));
  // A recording that lies beside its WAV is the same example.
  const isExample = (name: string): boolean => isWav(name) || (AUDIO_ENDING.test(name) && !wavStems.has(stemOf(name)));
  for (const name of names.filter(isExample).sort()) {
    const [json, text] = [".json", ".txt"].map((ending) =>
      readOptionalText(join(directory, stemOf(name) + ending), []),
    );
    try {
      if (json === undefined && text === undefined) throw new InputError("it has no .json or .txt beside it");
      examples.set(
        name,
        json === undefined ? await recognizeText(trained, text?.trim() ?? "") : parseExample(json, "its .json"),
      );
    } catch (error) {
      const message = `${name} is left out: ${causeOf(error)}`;
      // Other audio without a label may be there for another purpose.
      if (isWav(name) || (json ?? text) !== undefined) context.fail(message);
      else context.log.warn(message);
    }
  }
  return examples;
}

async function recognise(
  names: string[],
  options: Options,
  trained: TrainedSentences,
  context: Context,
): Promise<Examples> {
  const batch = await batchTranscriber(context, options.open);
  const examples: Examples = new Map();
  const hear = async (name: string): Promise<[string, Example]> => {
    try {
      const transcription = await batch.transcribe(await readFile(join(options.directory, name)));
      return [name, { ...transcription, ...(await recognizeText(trained, transcription.text)) }];
    } catch (error) {
      context.fail(`${name}: ${causeOf(error)}`);
      return [name, {}];
    }
  };
  await inOrder(names, batch.concurrency, hear, (entry) =>
    showProgress(examples.set(...entry).size, names.length),
  ).finally(() => batch.close());
  return examples;
}
