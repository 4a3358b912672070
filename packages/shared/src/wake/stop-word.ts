import { silentLog } from "../base/log.js";
import { languageFor } from "../language/language.js";
import type { Profile } from "../settings/profile.js";
import type { VadFrame } from "../vad/voice-activity.js";
import type { Spotter } from "./spotter.js";
import { TwoStageDetector } from "./two-stage-detector.js";
import type { WakeChecker } from "./wake-judge.js";

/** The streams of one profile share the model. */
const loaded = new WeakMap<Profile, Promise<() => Spotter>>();

/** Detects "stop" without a wake word while a timer rings. The model is loaded when the first timer rings. */
export class StopWord {
  private detector?: TwoStageDetector;

  constructor(
    private readonly profile: Profile,
    private readonly checker?: WakeChecker,
  ) {}

  push(frame: VadFrame, isRinging: boolean): Promise<boolean> | false {
    if (!isRinging) this.detector = undefined;
    return isRinging && this.detect(frame);
  }

  private async detect(frame: VadFrame): Promise<boolean> {
    const { profile } = this;
    if (!this.detector) {
      const loading = loaded.get(profile) ?? load(profile);
      loaded.set(profile, loading);
      this.detector = new TwoStageDetector([(await loading)()], profile.settings, this.checker);
    }
    // "Stop" counts only after a pause, not in the middle of a sentence.
    return (await this.detector.push(frame))?.followsPause ?? false;
  }
}

async function load(profile: Profile): Promise<() => Spotter> {
  const { loadPhraseSpotters } = await import("./phrase-spotter.js");
  const { stops } = languageFor(profile.settings["language.code"]);
  return loadPhraseSpotters(stops.length > 0 ? stops : languageFor("en").stops, profile, [], silentLog, "stop");
}
