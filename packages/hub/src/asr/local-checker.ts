import type { Log } from "#shared/base/log";
import type { Profile } from "#shared/settings/profile";
import type { WakeChecker } from "#shared/wake/wake-judge";
import { chooseEngine, engineInfo, loadEngine, standIn, threadsFor } from "./engines/choice.js";

/** A second stage on the calling thread, for a program that has no hub. There is none without the model. */
export async function loadLocalChecker(profile: Profile, log: Log): Promise<WakeChecker | undefined> {
  const { settings } = profile;
  if (!settings["wake-word.verify"] || settings["wake-word.model"]) return undefined;
  let choice = chooseEngine(profile);
  if (engineInfo(choice).checksPhrases) {
    try {
      const engine = await loadEngine(choice, threadsFor(1));
      const language = settings["language.code"];
      return { check: async (phrase, samples) => engine.checkPhrase?.({ phrase, samples, language }) };
    } catch (error) {
      choice = standIn(profile, error);
    }
  }
  log[choice.isFault ? "warn" : "debug"](`The wake word has no second stage, because ${choice.reason}.`);
  return undefined;
}
