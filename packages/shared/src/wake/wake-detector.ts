import { parse } from "node:path";
import type { Fault } from "../base/errors.js";
import type { Log } from "../base/log.js";
import { toTopicLevel } from "../protocol/topics.js";
import type { Profile } from "../settings/profile.js";
import type { Settings } from "../settings/schema.js";
import type { HeardFrame } from "../vad/voice-activity.js";
import { loadSpotters } from "./first-stage.js";
import { TwoStageDetector } from "./two-stage-detector.js";
import type { WakeChecker } from "./wake-judge.js";

export interface Detection {
  /** The phrase as it was typed, or the path of a model. */
  keyword: string;
  confidence: number;
  /** The wake word's length in frames, if the detector knows it. */
  frames?: number;
  /** Frames since the wake word ended. They may hold the start of a command. */
  framesSince: number;
  /** False if the wake word came in the middle of other speech. */
  followsPause: boolean;
}

/** Detects wake words in one stream, frame by frame. */
export interface WakeDetector {
  push(frame: HeardFrame): Detection | undefined | Promise<Detection | undefined>;
  /** Ends the stream, and returns any wake word at its very end. */
  end(): Detection | undefined | Promise<Detection | undefined>;
  /** From 0 to 1. It starts at `wake-word.sensitivity`, and may be changed at any time. */
  sensitivity: number;
}

/** Makes detectors that share one loaded model. Without a checker, the first stage decides alone. */
export type WakeDetectors = (checker?: WakeChecker) => WakeDetector;

/** Loads the wake word model that the settings name. `earlierFaults` are thrown together with any faults found here. */
export async function loadWakeDetectors(profile: Profile, earlierFaults: Fault[], log: Log): Promise<WakeDetectors> {
  const { settings } = profile;
  if (settings["wake-word.model"] !== undefined)
    return (await import("./open-wake-word.js")).loadOpenWakeWord(profile, earlierFaults);
  const newSpotters = await loadSpotters(profile, earlierFaults, log);
  return (checker) => new TwoStageDetector(newSpotters(), settings, checker);
}

/** The Hermes id of a wake word. */
export function wakewordIdOf(keyword: string, settings: Settings): string {
  return toTopicLevel(settings["wake-word.model"] ? parse(keyword).name : keyword);
}

/** The payload of hermes/hotword/<id>/detected. */
export function wakeMessage(modelId: string, currentSensitivity: number, siteId: string, sessionId: string): object {
  return { modelId, modelVersion: "", modelType: "universal", currentSensitivity, siteId, sessionId };
}
