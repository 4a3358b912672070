import { parse } from "node:path";
import { toTopicLevel } from "../protocol/topics.js";
import type { Settings } from "../settings/schema.js";
import type { VadFrame } from "../vad/voice-activity.js";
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
  push(frame: VadFrame): Detection | undefined | Promise<Detection | undefined>;
  /** Ends the stream, and returns any wake word at its very end. */
  end(): Detection | undefined | Promise<Detection | undefined>;
  /** From 0 to 1. It starts at `wake-word.sensitivity`, and may be changed at any time. */
  sensitivity: number;
}

/** Makes detectors that share one loaded model. Without a checker, the first stage decides alone. */
export type WakeDetectors = (checker?: WakeChecker) => WakeDetector;

/** The Hermes id of a wake word. */
export function wakewordIdOf(keyword: string, settings: Settings): string {
  return toTopicLevel(settings["wake-word.model"] ? parse(keyword).name : keyword);
}

/** The payload of hermes/hotword/<id>/detected. */
export function wakeMessage(modelId: string, currentSensitivity: number, siteId: string, sessionId: string): object {
  return { modelId, modelVersion: "", modelType: "universal", currentSensitivity, siteId, sessionId };
}
