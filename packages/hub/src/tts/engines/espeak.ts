import type { Settings } from "#shared/settings/schema";
import type { Synthesizer } from "../synthesizer.js";
import { speakWithCommand, wavFromProgram } from "./command.js";
import { ESPEAK_PHONES, translatePhones } from "./phone-maps.js";

/** The user's own espeak-ng. */
export const espeak: Required<Synthesizer> = {
  speak(text, settings) {
    const line = settings["text-to-speech.espeak.speak-command"];
    return line ? speakWithCommand(line, text, settings) : wavFromProgram(espeakCommand(settings), text, settings);
  },
  pronounce(phones, settings) {
    const input = `[[${translatePhones(phones, ESPEAK_PHONES).join("|")}]]`;
    return wavFromProgram([...espeakCommand(settings), "-s", "100"], input, settings);
  },
};

function espeakCommand(settings: Settings): string[] {
  const voice = settings["text-to-speech.engine"] === "espeak" ? settings["text-to-speech.voice"] : undefined;
  return ["espeak-ng", "--stdout", "-v", voice ?? settings["language.code"].toLowerCase().replace("_", "-")];
}
