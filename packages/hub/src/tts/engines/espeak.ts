import { causeOf, SynthesisError } from "#shared/base/errors";
import { runProgram } from "#shared/base/program";
import type { Settings } from "#shared/settings/schema";
import type { Pronouncer } from "../synthesizer.js";
import { speakWithCommand, wavFromProgram } from "./command.js";
import { ESPEAK_PHONES, translatePhones } from "./phone-maps.js";

/** The user's own espeak-ng. */
export const espeak: Pronouncer = {
  speak(text, settings) {
    const line = settings["text-to-speech.espeak.speak-command"];
    if (!line) return wavFromProgram(espeakCommand(settings), asPlainText(text), settings);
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

/** A text in IPA, without the marks that eSpeak puts around a word of another language. */
export async function espeakPhonemes(text: string, voice: string, settings: Settings): Promise<string> {
  try {
    const options = { input: asPlainText(text), limitSeconds: settings["limits.service-seconds"] };
    const ipa = await runProgram("espeak-ng", ["-q", "--ipa", "-b", "1", "-v", voice, "--stdin"], options);
    return ipa
      .toString()
      .replace(/\([^)]*\)/g, "")
      .replace(/\s+/g, " ")
      .trim();
  } catch (error) {
    throw new SynthesisError(`espeak-ng ${causeOf(error)}`);
  }
}

/** eSpeak takes a control character for a command, and double brackets for phonemes. */
function asPlainText(text: string): string {
  return text.replace(/\p{Cc}|\[(?=\[)/gu, " ");
}

/** Whether the settings ask for what only eSpeak can do. voice2json's stock profiles name their language as the voice. */
export function asksForEspeak(settings: Settings): boolean {
  const voice = settings["text-to-speech.espeak.voice"]?.toLowerCase();
  const isOwnVoice = voice !== undefined && voice !== usualVoice(settings);
  return isOwnVoice || settings["text-to-speech.espeak.speak-command"] !== undefined;
}

function usualVoice(settings: Settings): string {
  return settings["language.code"].toLowerCase().replace("_", "-");
}

export function espeakVoice(settings: Settings): string {
  const voice = settings["text-to-speech.engine"] === "espeak" ? settings["text-to-speech.voice"] : undefined;
  return voice ?? settings["text-to-speech.espeak.voice"] ?? usualVoice(settings);
}

function espeakCommand(settings: Settings): string[] {
  return ["espeak-ng", "--stdout", "-v", espeakVoice(settings)];
}
