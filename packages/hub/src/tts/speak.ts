import { playable } from "#shared/audio/cues";
import type { Sound } from "#shared/audio/sound";
import { LimitError } from "#shared/base/errors";
import type { Pronunciation } from "#shared/language/pronunciation/dictionary";
import type { Settings } from "#shared/settings/schema";
import { command } from "./engines/command.js";
import { asksForEspeak, espeak } from "./engines/espeak.js";
import { flite } from "./engines/flite.js";
import { marytts } from "./engines/marytts.js";
import { wyoming } from "./engines/wyoming.js";
import type { Synthesizer } from "./synthesizer.js";

type EngineName = NonNullable<Settings["text-to-speech.engine"]>;

const ENGINES: Record<EngineName, Synthesizer> = { "built-in": flite, espeak, marytts, wyoming, command };

/** The built-in voice speaks English only. */
function isEnglish(settings: Settings): boolean {
  return /^en/i.test(settings["language.code"]);
}

function defaultEngine(settings: Settings): EngineName {
  if (settings["text-to-speech.command"]) return "command";
  return isEnglish(settings) && !asksForEspeak(settings) ? "built-in" : "espeak";
}

/** A text as a WAV file, by the engine that the settings call for. */
export function speak(text: string, settings: Settings): Promise<Buffer> {
  return ENGINES[settings["text-to-speech.engine"] ?? defaultEngine(settings)].speak(text, settings);
}

/** The same in a form that every satellite can play, within the limit on its length. */
export async function speechFor(text: string, settings: Settings): Promise<Sound> {
  const limit = settings["limits.spoken-characters"];
  if (text.length > limit)
    throw new LimitError(`The text is longer than ${limit} characters (limits.spoken-characters).`);
  return playable(await speak(text, settings));
}

/** A word's phones as a WAV file. */
export function pronounce(phones: Pronunciation, settings: Settings): Promise<Buffer> {
  return (isEnglish(settings) ? flite : espeak).pronounce(phones, settings);
}
