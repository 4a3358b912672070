import type { Profile } from "#shared/settings/profile";
import { pocketSphinxFor } from "./engines/sphinx/pocketsphinx.js";
import { wyomingEngine } from "./engines/wyoming/wyoming.js";
import type { OpenEngine } from "./transcriber.js";

/** The open-vocabulary engine that the profile names. If it is missing, the error says what to install. */
export function openEngineFor(profile: Profile): OpenEngine {
  const name = profile.settings["speech-to-text.open-engine"];
  return name === "pocketsphinx" ? pocketSphinxFor(profile) : wyomingEngine(new URL(name), profile.settings);
}
