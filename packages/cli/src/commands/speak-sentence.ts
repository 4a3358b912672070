import { chooseVoice, describeObstacle } from "#hub/tts/choice";
import { MissingVoice } from "#hub/tts/engines/piper/voices";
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
  const { directory, settings: own } = context.profile();
  const settings = { ...own };
  if (options.marytts) settings["text-to-speech.engine"] = "marytts";
  const choice = chooseVoice(settings, directory);
  // A default voice that was never fetched is no news here.
  const isExpected = choice.obstacle instanceof MissingVoice && settings["text-to-speech.voice"] === undefined;
  if (choice.obstacle !== undefined && !isExpected) context.log.warn(describeObstacle(choice));
  const output = soundOutput(options.wavSink, settings);
  for await (const [sentence] of argumentsOrLines(sentences)) await output(await speak(sentence, settings, directory));
}
