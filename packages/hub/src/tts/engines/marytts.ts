import { isWav } from "#shared/audio/wav";
import { causeOf, SynthesisError } from "#shared/base/errors";
import { baseLanguage } from "#shared/language/language";
import { milliseconds, type Settings } from "#shared/settings/schema";
import type { Pronouncer } from "../synthesizer.js";
import { MARY_PHONES, translatePhones } from "./phone-maps.js";

/** A MaryTTS server, or another with its HTTP API. */
export const marytts: Pronouncer = {
  speak: (text, settings) => request("TEXT", text, settings),
  pronounce(phones, settings) {
    const word = `<t ph="' ${translatePhones(phones, MARY_PHONES).join(" ")}">word</t>`;
    const language = localeOf(settings).replace("_", "-");
    const root = `<maryxml version="0.5" xmlns="http://mary.dfki.de/2002/MaryXML" xml:lang="${language}">`;
    const xml = `<?xml version="1.0" encoding="UTF-8"?>${root}<p><s>${word}</s></p></maryxml>`;
    return request("RAWMARYXML", xml, settings);
  },
};

function localeOf(settings: Settings): string {
  return settings["language.code"].startsWith("en") ? "en_US" : baseLanguage(settings["language.code"]);
}

async function request(INPUT_TYPE: string, INPUT_TEXT: string, settings: Settings): Promise<Buffer> {
  const url = settings["text-to-speech.marytts.process-url"];
  const LOCALE = localeOf(settings);
  const query = new URLSearchParams({ INPUT_TYPE, INPUT_TEXT, OUTPUT_TYPE: "AUDIO", AUDIO: "WAVE_FILE", LOCALE });
  const named = settings["text-to-speech.engine"] === "marytts" ? settings["text-to-speech.voice"] : undefined;
  const voice = settings["text-to-speech.marytts.voice"] ?? named;
  if (voice) query.set("VOICE", voice);
  try {
    const signal = AbortSignal.timeout(milliseconds(settings, "limits.service-seconds"));
    const response = await fetch(`${url}?${query}`, { signal });
    if (!response.ok) throw new Error(`answered with status ${response.status}`);
    const wav = Buffer.from(await response.arrayBuffer());
    if (!isWav(wav)) throw new Error("gave no WAV");
    return wav;
  } catch (error) {
    throw new SynthesisError(`MaryTTS at ${url}: ${causeOf((error as Error).cause ?? error)}`);
  }
}
