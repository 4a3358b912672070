import { causeOf } from "#shared/base/errors";
import { baseLanguage } from "#shared/language/language";
import type { Settings } from "#shared/settings/schema";
import { asksForEspeak, espeakVoice } from "./engines/espeak.js";
import { phonemizerFor } from "./engines/piper/phonemes.js";
import { findVoice, isPiperVoice, localeOfVoice } from "./engines/piper/voices.js";

export type EngineName = NonNullable<Settings["text-to-speech.engine"]>;

/** The language of the built-in voices. */
const FLITE_LANGUAGE = "en";

/** Which engine speaks, and how. */
export interface VoiceChoice {
  engine: EngineName;
  /** The settings to give it. */
  settings: Settings;
  /** The language in which it reads, which need not be the profile's. */
  language: string;
  /** Set if it only stands in for Piper: why that cannot speak, and the cure. */
  obstacle?: unknown;
}

export function speaksFlitesLanguage(settings: Settings): boolean {
  return baseLanguage(settings["language.code"]) === FLITE_LANGUAGE;
}

/** The engine that the settings call for, whether or not its model is there. */
export function wantedVoiceEngine(settings: Settings): EngineName {
  const { "text-to-speech.engine": engine, "text-to-speech.voice": voice } = settings;
  if (engine) return engine;
  if (settings["text-to-speech.command"]) return "command";
  if (asksForEspeak(settings)) return "espeak";
  return voice === undefined || isPiperVoice(voice) ? "piper" : engineWithoutModel(settings);
}

/** Throws if the settings insist on Piper, and it cannot speak. `directory` is the profile's. */
export function chooseVoice(settings: Settings, directory: string): VoiceChoice {
  const engine = wantedVoiceEngine(settings);
  if (engine !== "piper") return choiceOf(engine, settings);
  try {
    const { config } = findVoice(settings, directory);
    phonemizerFor(config);
    return choiceOf(engine, settings, config.espeak.voice);
  } catch (error) {
    return standIn(settings, error);
  }
}

/** What speaks when Piper has failed. A user who named that engine gets the error. */
export function standIn(settings: Settings, obstacle: unknown): VoiceChoice {
  if (settings["text-to-speech.engine"]) throw obstacle;
  return { ...choiceOf(engineWithoutModel(settings), { ...settings, "text-to-speech.voice": undefined }), obstacle };
}

/** For the log. */
export function describeObstacle({ engine, obstacle }: VoiceChoice): string {
  return `The ${engine} voice speaks, and sounds like a machine. ${causeOf(obstacle)}`;
}

function engineWithoutModel(settings: Settings): EngineName {
  return speaksFlitesLanguage(settings) ? "built-in" : "espeak";
}

function choiceOf(engine: EngineName, settings: Settings, voiceLanguage = languageOf(engine, settings)): VoiceChoice {
  const own = settings["language.code"];
  // The profile's code is kept if it can be, because its region decides how a date is read.
  return { engine, settings, language: baseLanguage(voiceLanguage) === baseLanguage(own) ? own : voiceLanguage };
}

function languageOf(engine: EngineName, settings: Settings): string {
  if (engine === "built-in") return FLITE_LANGUAGE;
  if (engine === "espeak") return espeakVoice(settings).split("+")[0];
  return localeOfVoice(settings["text-to-speech.voice"] ?? "") ?? settings["language.code"];
}
