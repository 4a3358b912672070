import { type Fault, ProfileError } from "../base/errors.js";
import type { Log } from "../base/log.js";
import { baseLanguage } from "../language/language.js";
import { heardWords } from "../language/words.js";
import type { Profile } from "../settings/profile.js";
import { NetworkSpotter } from "./network-spotter.js";
import type { Spotter } from "./spotter.js";

/** "Computer" has a network of its own. Any other phrase is spotted by its sounds, with a model that is loaded only then. */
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
