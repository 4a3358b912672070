import { speak } from "#hub/tts/speak";
import { type Command, voiceOptions, withOptions } from "../command.js";
import type { Context } from "../context.js";
import { soundOutput } from "../sinks.js";
import { argumentsOrLines } from "../streams.js";

export function describe(command: Command): Command {
  return withOptions(command, ...voiceOptions)
    .description("Speak each sentence, given as arguments or as lines of stdin")
    .argument("[sentences...]");
}

export async function run(
  context: Context,
  options: { wavSink?: string; marytts?: boolean },
  sentences: string[],
): Promise<void> {
  const settings = { ...context.profile().settings };
  if (options.marytts) settings["text-to-speech.engine"] = "marytts";
  const output = soundOutput(options.wavSink, settings);
  for await (const [sentence] of argumentsOrLines(sentences)) await output(await speak(sentence, settings));
}
