import type { Pronunciation } from "#shared/language/pronunciation/dictionary";
import type { Settings } from "#shared/settings/schema";
import { chooseVoice, type EngineName, speaksFlitesLanguage, type VoiceChoice } from "./choice.js";
import { command } from "./engines/command.js";
import { espeak } from "./engines/espeak.js";
import { flite } from "./engines/flite.js";
import { marytts } from "./engines/marytts.js";
import { piper } from "./engines/piper/index.js";
import { wyoming } from "./engines/wyoming.js";
import type { Synthesizer } from "./synthesizer.js";
import { normalize, respell } from "./text/normalize.js";

export const ENGINES: Record<EngineName, Synthesizer> = { "built-in": flite, piper, espeak, marytts, wyoming, command };

/** The words that an engine is given for a text. */
export function wordsFor(text: string, { engine, settings, language }: VoiceChoice): string {
  const respelled = respell(text, settings["text-to-speech.pronunciations"]);
  // A server or a program of the user's has its own way to read numbers, and may expect the text as it is.
  const isOwn = engine === "built-in" || engine === "piper" || engine === "espeak";
  return (settings["text-to-speech.normalize"] ?? isOwn) ? normalize(respelled, language) : respelled;
}

/** A text as a WAV file, by the engine that the settings call for. `directory` is the profile's. */
export async function speak(text: string, settings: Settings, directory = "."): Promise<Buffer> {
  const choice = chooseVoice(settings, directory);
  return ENGINES[choice.engine].speak(wordsFor(text, choice), choice.settings, directory);
}

/** A word's phones as a WAV file. */
export function pronounce(phones: Pronunciation, settings: Settings): Promise<Buffer> {
  return (speaksFlitesLanguage(settings) ? flite : espeak).pronounce(phones, settings);
}
