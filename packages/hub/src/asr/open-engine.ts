import type { Profile } from "#shared/settings/profile";
import { type EngineChoice, engineInfo } from "./engines/choice.js";
import { pocketSphinxFor } from "./engines/sphinx/pocketsphinx.js";
import { wyomingEngine } from "./engines/wyoming/wyoming.js";
import type { OpenEngine } from "./transcriber.js";

/** Whether open speech goes to the engine that hears the commands. */
export function hearsOpenSpeech({ settings }: Profile, engine: EngineChoice): boolean {
  return settings["speech-to-text.open-engine"] === "auto" && engineInfo(engine).isNeural;
}

/** The program or server that takes open speech otherwise. If it is missing, the error says what to install. */
export function outsideEngineFor(profile: Profile): OpenEngine {
  const name = profile.settings["speech-to-text.open-engine"];
  return URL.canParse(name) ? wyomingEngine(new URL(name), profile.settings) : pocketSphinxFor(profile);
}
