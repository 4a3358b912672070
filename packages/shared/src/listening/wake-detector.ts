import type { Fault } from "../faults.js";
import type { Log } from "../log.js";
import type { Profile } from "../settings/profile.js";
import { loadPhraseSpotter } from "./phrase-spotter.js";
import type { HeardFrame } from "./voice-activity.js";

export interface Detection {
  /** The phrase as it was typed, or the path of a model. */
  keyword: string;
  confidence: number;
  /** Its length, where the detector knows it. */
  frames?: number;
  /** How many frames have been heard since the wake word ended. A command may have begun in them. */
  framesSince: number;
  /** False if it came in the middle of other speech. */
  followsPause: boolean;
}

/** Listens to one stream, frame by frame. */
export interface WakeDetector {
  push(frame: HeardFrame): Detection | undefined | Promise<Detection | undefined>;
  /** The stream is over: a wake word at its very end still counts. */
  end(): Detection | undefined;
}

/** The detector that the settings ask for. `earlierFaults` are reported with its own. */
export async function loadWakeDetector(profile: Profile, earlierFaults: Fault[], log: Log): Promise<WakeDetector> {
  if (profile.settings["wake-word.model"] === undefined) return loadPhraseSpotter(profile, earlierFaults, log);
  const { loadOpenWakeWord } = await import("./open-wake-word.js");
  return loadOpenWakeWord(profile, earlierFaults);
}
