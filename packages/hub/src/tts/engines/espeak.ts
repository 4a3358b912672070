import type { Settings } from "#shared/settings/schema";
import type { Synthesizer } from "../synthesizer.js";
import { speakWithCommand, wavFromProgram } from "./command.js";
import { ESPEAK_PHONES, translatePhones } from "./phone-maps.js";

/** The user's own espeak-ng. */
export const espeak: Required<Synthesizer> = {
  speak(text, settings) {
    const line = settings["text-to-speech.espeak.speak-command"];
    if (!line) return wavFromProgram(espeakCommand(settings), text, settings);
    const voice = settings["text-to-speech.espeak.voice"];
    const lacksVoice = voice && /^\S*espeak(-ng)?(\s|$)/.test(line) && !/\s-v/.test(line);
    return speakWithCommand(
      lacksVoice ? line.replace(/^\S+/, (program) => `${program} -v "${voice}"`) : line,
      text,
      settings,
    );
  },
  pronounce(phones, settings) {
    const input = `[[${translatePhones(phones, ESPEAK_PHONES).join("|")}]]`;
    return wavFromProgram([...espeakCommand(settings), "-s", "100"], input, settings);
  },
};

/** Whether the settings ask for what only eSpeak can do. voice2json's stock profiles name their language as the voice. */
export function asksForEspeak(settings: Settings): boolean {
  const voice = settings["text-to-speech.espeak.voice"]?.toLowerCase();
  const isOwnVoice = voice !== undefined && voice !== usualVoice(settings);
  return isOwnVoice || settings["text-to-speech.espeak.speak-command"] !== undefined;
}

function usualVoice(settings: Settings): string {
  return settings["language.code"].toLowerCase().replace("_", "-");
}

function espeakCommand(settings: Settings): string[] {
  const voice = settings["text-to-speech.engine"] === "espeak" ? settings["text-to-speech.voice"] : undefined;
  return ["espeak-ng", "--stdout", "-v", voice ?? settings["text-to-speech.espeak.voice"] ?? usualVoice(settings)];
}
