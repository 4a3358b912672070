import { Option } from "commander";
import { DROPS, type Drop } from "#hub/sentences/fuzzy";
import { recognizeText } from "#hub/sentences/recognize";
import { causeOf, InputError } from "#shared/base/errors";
import { didYouMean } from "#shared/base/suggest";
import { type Command, UsageError } from "../command.js";
import type { Context } from "../context.js";
import { argumentsOrLines, printJson } from "../streams.js";

interface Options {
  textInput?: boolean;
  intentFilter?: string[];
  drop: Drop;
  transcriptionProperty: string;
}

export function describe(command: Command): Command {
  return command
    .description("Find the intent of each sentence, given as arguments or as lines of stdin")
    .argument("[sentences...]")
    .option("-t, --text-input", "the sentences are plain text, not JSON")
    .addOption(new Option("--text").hideHelp().implies({ textInput: true }))
    .option("-n, --replace-numbers", "read digits as number words; this is always tried")
    .option("-f, --intent-filter <names...>", "try only these intents")
    .addOption(
      new Option("--drop <words>", 'the words that may be dropped: "courtesy" as in the hub, "any" as in voice2json')
        .choices(DROPS)
        .default("extra"),
    )
    .option("--transcription-property <key>", "the key of the JSON that holds the sentence", "text");
}

export async function run(context: Context, options: Options, sentences: string[]): Promise<void> {
  const trained = await context.trainSentences();
  const known = trained.sentences.intents;
  const unknown = options.intentFilter?.find((name) => !known.has(name));
  if (unknown !== undefined)
    throw new UsageError(
      `--intent-filter: there is no intent "${unknown}". ${didYouMean(unknown, known.keys())}`.trim(),
    );
  for await (const [line, number] of argumentsOrLines(sentences)) {
    try {
      const input = options.textInput ? {} : parseInput(line, options.transcriptionProperty);
      const text = options.textInput ? line : String(input[options.transcriptionProperty]);
      const intent = await recognizeText(trained, text, { intents: options.intentFilter, drop: options.drop });
      printJson({ ...input, ...intent });
    } catch (error) {
      context.fail(`${sentences.length > 0 ? "argument" : "line"} ${number}: ${causeOf(error)}`);
    }
  }
}

function parseInput(line: string, key: string): Record<string, unknown> {
  let input: Record<string, unknown> | null;
  try {
    input = JSON.parse(line);
  } catch {
    throw new InputError("this is not JSON. Add --text-input for plain text.");
  }
  if (typeof input?.[key] !== "string") throw new InputError(`this is not a JSON object with text in "${key}".`);
  return input;
}
