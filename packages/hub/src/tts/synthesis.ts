import { isWav } from "#shared/audio/wav";
import { causeOf, SynthesisError } from "#shared/base/errors";
import { findProgram, runProgram, splitCommand } from "#shared/base/program";
import type { Pronunciation } from "#shared/language/pronunciation/dictionary";
import type { Settings } from "#shared/settings/schema";
import { ESPEAK_PHONES, MARY_PHONES } from "./engines/phone-maps.js";

/** Both give a WAV. */
export interface Voice {
  speak(text: string): Promise<Buffer>;
  pronounce(phones: Pronunciation): Promise<Buffer>;
}

function checked(wav: Buffer): Buffer {
  if (!isWav(wav)) throw new Error("gave no WAV");
  return wav;
}

function translate(phones: Pronunciation, table: Map<string, string>): string[] {
  return phones.split(" ").map((phone) => table.get(phone) ?? "");
}

async function runSynthesiser([program, ...args]: string[], input: string, settings: Settings): Promise<Buffer> {
  try {
    return checked(await runProgram(program, args, { input, limitSeconds: settings["limits.service-seconds"] }));
  } catch (error) {
    const isMissing = program === "espeak-ng" && !findProgram(program);
    throw new SynthesisError(
      isMissing
        ? "This needs espeak-ng. Install Debian's espeak-ng, or choose another text-to-speech.engine."
        : `${program} ${causeOf(error)}`,
    );
  }
}

/** The text is on the command's stdin, and in the place of {sentence}. */
export function speakWithCommand(command: string, text: string, settings: Settings): Promise<Buffer> {
  // The space keeps a sentence that begins with a dash from being read as a flag.
  const sentence = text.replace(/^-/, " -");
  return runSynthesiser(
    splitCommand(command).map((word) => word.replaceAll("{sentence}", () => sentence)),
    text,
    settings,
  );
}

export function espeakVoice(settings: Settings): Voice {
  const named = settings["text-to-speech.engine"] === "espeak" ? settings["text-to-speech.voice"] : undefined;
  const espeak = ["espeak-ng", "--stdout", "-v", named ?? settings["language.code"].toLowerCase().replace("_", "-")];
  const own = settings["text-to-speech.espeak.speak-command"];
  return {
    speak: (text) => (own ? speakWithCommand(own, text, settings) : runSynthesiser(espeak, text, settings)),
    pronounce: (phones) =>
      runSynthesiser([...espeak, "-s", "100"], `[[${translate(phones, ESPEAK_PHONES).join("|")}]]`, settings),
  };
}

export function maryVoice(settings: Settings): Voice {
  const url = settings["text-to-speech.marytts.process-url"];
  const locale = settings["language.code"].startsWith("en") ? "en_US" : settings["language.code"].slice(0, 2);
  const request = async (INPUT_TYPE: string, INPUT_TEXT: string): Promise<Buffer> => {
    const query = new URLSearchParams({
      INPUT_TYPE,
      INPUT_TEXT,
      OUTPUT_TYPE: "AUDIO",
      AUDIO: "WAVE_FILE",
      LOCALE: locale,
    });
    const named = settings["text-to-speech.engine"] === "marytts" ? settings["text-to-speech.voice"] : undefined;
    const voice = settings["text-to-speech.marytts.voice"] ?? named;
    if (voice) query.set("VOICE", voice);
    try {
      const response = await fetch(`${url}?${query}`, {
        signal: AbortSignal.timeout(settings["limits.service-seconds"] * 1000),
      });
      if (!response.ok) throw new Error(`answered with status ${response.status}`);
      return checked(Buffer.from(await response.arrayBuffer()));
    } catch (error) {
      throw new SynthesisError(`MaryTTS at ${url}: ${causeOf((error as Error).cause ?? error)}`);
    }
  };
  return {
    speak: (text) => request("TEXT", text),
    pronounce(phones) {
      const word = `<t ph="' ${translate(phones, MARY_PHONES).join(" ")}">word</t>`;
      const root = `<maryxml version="0.5" xmlns="http://mary.dfki.de/2002/MaryXML" xml:lang="${locale.replace("_", "-")}">`;
      return request("RAWMARYXML", `<?xml version="1.0" encoding="UTF-8"?>${root}<p><s>${word}</s></p></maryxml>`);
    },
  };
}
