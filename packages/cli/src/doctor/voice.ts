import { chooseVoice } from "#hub/tts/choice";
import { phonemizerFor } from "#hub/tts/engines/piper/phonemes";
import { findVoice, MissingVoice } from "#hub/tts/engines/piper/voices";
import { speak } from "#hub/tts/speak";
import { speechDataFor } from "#hub/tts/text/speech-data";
import { causeOf } from "#shared/base/errors";
import { findProgram } from "#shared/base/program";
import type { Profile } from "#shared/settings/profile";
import { isOfSatellite } from "../satellite-profile.js";
import { type Finding, ok, warning } from "./finding.js";

const INSTALL_ESPEAK = "Install Debian's espeak-ng.";

/** Throws if a Piper voice is faulty, or is insisted on and missing. */
export async function checkVoice(profile: Profile): Promise<Finding[]> {
  if (isOfSatellite(profile)) return [ok("voice", "A satellite needs none: its hub makes the speech.")];
  const { settings, directory } = profile;
  const { engine, language, obstacle } = chooseVoice(settings, directory);
  if (engine === "espeak" && !settings["text-to-speech.espeak.speak-command"] && !findProgram("espeak-ng"))
    return [warning("voice", `Nothing can be spoken in the language "${language}" without espeak-ng.`, INSTALL_ESPEAK)];
  if (obstacle instanceof MissingVoice) {
    const [cause, ...fix] = causeOf(obstacle).split(/(?<=\.) /);
    return [warning("voice", `The ${engine} voice speaks, and sounds like a machine. ${cause}`, fix.join(" "))];
  }
  if (obstacle !== undefined) throw obstacle;
  const digits = speechDataFor(language) ? "" : ` It reads numbers and units by itself in the language "${language}".`;
  if (engine !== "piper") return [ok("voice", `The engine is ${engine}, as the settings ask.${digits}`)];
  await speak("1", settings, directory);
  const { name, config } = findVoice(settings, directory);
  const source = phonemizerFor(config) === "flite" ? " With espeak-ng it would pronounce rare words better." : "";
  return [ok("voice", `Piper speaks, as ${name}.${source}${digits}`)];
}
