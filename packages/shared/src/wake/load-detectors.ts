import type { Fault } from "../base/errors.js";
import type { Log } from "../base/log.js";
import type { Profile } from "../settings/profile.js";
import { loadSpotters } from "./first-stage.js";
import { TwoStageDetector } from "./two-stage-detector.js";
import type { WakeDetectors } from "./wake-detector.js";

/** Loads the wake word model that the settings name. `earlierFaults` are thrown together with any faults found here. */
export async function loadWakeDetectors(profile: Profile, earlierFaults: Fault[], log: Log): Promise<WakeDetectors> {
  const { settings } = profile;
  if (settings["wake-word.model"] !== undefined)
    return (await import("./open-wake-word.js")).loadOpenWakeWord(profile, earlierFaults);
  const newSpotters = await loadSpotters(profile, earlierFaults, log);
  return (checker) => new TwoStageDetector(newSpotters(), settings, checker);
}
