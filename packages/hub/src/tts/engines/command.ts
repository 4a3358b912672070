import { isWav } from "#shared/audio/wav";
import { causeOf, SynthesisError } from "#shared/base/errors";
import { findProgram, runProgram, splitCommand } from "#shared/base/program";
import type { Settings } from "#shared/settings/schema";
import type { Synthesizer } from "../synthesizer.js";

/** Any program of the user's that writes a WAV file to stdout. */
export const command: Synthesizer = {
  async speak(text, settings) {
    const line = settings["text-to-speech.command"];
    if (!line) throw new SynthesisError("text-to-speech.command is not set.");
    return speakWithCommand(line, text, settings);
  },
};

/** The command gets the text on stdin, and in the place of {sentence}. */
export function speakWithCommand(line: string, text: string, settings: Settings): Promise<Buffer> {
  // The space keeps a sentence that begins with a dash from being read as a flag.
  const sentence = text.replace(/^-/, " -");
  const words = splitCommand(line).map((word) => word.replaceAll("{sentence}", () => sentence));
  return wavFromProgram(words, text, settings);
}

export async function wavFromProgram([program, ...args]: string[], input: string, settings: Settings): Promise<Buffer> {
  try {
    const wav = await runProgram(program, args, { input, limitSeconds: settings["limits.service-seconds"] });
    if (!isWav(wav)) throw new Error("gave no WAV");
    return wav;
  } catch (error) {
    if (program === "espeak-ng" && !findProgram(program))
      throw new SynthesisError(
        "This needs espeak-ng. Install Debian's espeak-ng, or choose another text-to-speech.engine.",
      );
    throw new SynthesisError(`${program} ${causeOf(error)}`);
  }
}
