import { type Fault, ProfileError } from "../base/errors.js";
import type { Log } from "../base/log.js";
import { baseLanguage } from "../language/language.js";
import { heardWords } from "../language/words.js";
import type { Profile } from "../settings/profile.js";
import { NetworkSpotter } from "./network-spotter.js";
import type { Spotter } from "./spotter.js";

/**
 * Loads the first wake word stage. English "computer" has a trained network. Other phrases are spotted by their phones
 * with the Sphinx model, which is loaded only if needed.
 */
export async function loadSpotters(profile: Profile, faults: Fault[], log: Log): Promise<() => Spotter[]> {
  const { "wake-word.phrase": phrases, "language.code": code } = profile.settings;
  const isTrained = (phrase: string): boolean =>
    baseLanguage(code) === "en" && heardWords(phrase).join() === "computer";
  const [trained, typed] = [phrases.find(isTrained), phrases.filter((phrase) => !isTrained(phrase))];
  const makers: (() => Spotter)[] = [];
  if (typed.length > 0) {
    const { loadPhraseSpotters } = await import("./phrase-spotter.js");
    makers.push(loadPhraseSpotters(typed, profile, faults, log, "wake word"));
  }
  if (faults.length > 0) throw new ProfileError(faults);
  if (trained) makers.push(() => new NetworkSpotter(trained));
  return () => makers.map((make) => make());
}
