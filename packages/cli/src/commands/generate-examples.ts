import { once } from "node:events";
import { examplesOf } from "#hub/sentences/examples";
import { tokenText } from "#hub/sentences/interpret";
import { spanOfWords } from "#shared/language/words";
import type { Intent } from "#shared/protocol/intent";
import { type Command, wholeNumber } from "../command.js";
import type { Context } from "../context.js";
import { showProgress } from "../streams.js";

export function describe(command: Command): Command {
  return command
    .description("Print random sentences of the profile, with their intents")
    .option("-n, --number <n>", "how many", wholeNumber, 100)
    .option("--iob", "print words, inside-outside-beginning tags and the intent, not JSON");
}

export async function run(context: Context, { number, iob }: { number: number; iob?: boolean }): Promise<void> {
  const examples = examplesOf(await context.trainSentences());
  for (let done = 1; done <= number; done++) {
    const { value } = await examples.next();
    if (!process.stdout.write(`${iob ? iobLine(value) : JSON.stringify(value)}\n`)) await once(process.stdout, "drain");
    showProgress(done, number);
  }
}

function iobLine({ tokens, entities, intent }: Intent): string {
  const words = tokens.flatMap((token) => tokenText(token).split(" "));
  const tags = words.map((_, index) => {
    const [at] = spanOfWords(words, index, index + 1);
    const entity = entities.findLast(({ start, end }) => start <= at && at < end);
    return entity ? `${entity.start === at ? "B" : "I"}-${entity.entity}` : "O";
  });
  return [["BS", ...words, "ES"].join(" "), ["O", ...tags, "O"].join(" "), intent.name].join("\t");
}
