import type { Command } from "../command.js";
import type { Context } from "../context.js";
import { fetchModels } from "../fetch-models.js";

export function describe(command: Command): Command {
  return command
    .description(
      "Fetch the models that the profile calls for: Whisper, a Piper voice, and an openWakeWord model if it names one",
    )
    .option("--no-text-to-speech", "leave out the voice");
}

export async function run(context: Context, { textToSpeech }: { textToSpeech: boolean }): Promise<void> {
  const profile = context.profile();
  const count = await fetchModels(profile, context.log, { withVoice: textToSpeech });
  process.stdout.write(`Downloaded ${count} file(s) ${profile.directory}\n`);
}
