import { type Fault, ProfileError } from "../base/errors.js";
import type { Log } from "../base/log.js";
import { baseLanguage, languageFor } from "../language/language.js";
import { heardWords } from "../language/words.js";
import type { Profile } from "../settings/profile.js";
import { NetworkSpotter } from "./network-spotter.js";
import type { Spotter } from "./spotter.js";

/**
 * Loads the first wake word stage. "Computer" has a network that is trained on English. Other phrases are spotted by
 * their phones with the Sphinx model, which is loaded only if needed. A language that borrows the English model has
 * both for "computer", since its speakers may say it either way.
 */
export async function loadSpotters(profile: Profile, faults: Fault[], log: Log): Promise<() => Spotter[]> {
  const { "wake-word.phrase": phrases, "language.code": code } = profile.settings;
  const [isEnglish, borrowsEnglish] = [baseLanguage(code) === "en", !languageFor(code).model];
  const isTrained = (phrase: string): boolean => heardWords(phrase).join() === "computer";
  const trained = isEnglish || borrowsEnglish ? phrases.find(isTrained) : undefined;
  const typed = phrases.filter((phrase) => !(isEnglish && isTrained(phrase)));
  const makers: (() => Spotter)[] = [];
  if (typed.length > 0) {
    const { loadPhraseSpotters } = await import("./phrase-spotter.js");
    makers.push(loadPhraseSpotters(typed, profile, faults, log, "wake word"));
  }
  if (faults.length > 0) throw new ProfileError(faults);
  if (trained) makers.push(() => new NetworkSpotter(trained));
  return () => makers.map((make) => make());
}
