import type { Profile } from "#shared/settings/profile";
import { pocketSphinxFor } from "./engines/sphinx/pocketsphinx.js";
import { wyomingEngine } from "./engines/wyoming/wyoming.js";
import type { OpenEngine } from "./transcriber.js";

/** Unless the user has named one, open speech goes to the engine that hears the commands, if that is neural. */
export function namesOpenEngine({ places }: Profile): boolean {
  return "speech-to-text.open-engine" in places;
}

/** The program or server that takes open speech otherwise. If it is missing, the error says what to install. */
export function outsideEngineFor(profile: Profile): OpenEngine {
  const name = profile.settings["speech-to-text.open-engine"];
  return URL.canParse(name) ? wyomingEngine(new URL(name), profile.settings) : pocketSphinxFor(profile);
}
