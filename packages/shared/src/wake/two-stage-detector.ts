import { joinSamples } from "../audio/pcm.js";
import type { Settings } from "../settings/schema.js";
import type { HeardFrame } from "../vad/voice-activity.js";
import { type Candidate, FULL_PAUSE, PAUSE_FRAMES, pauseBefore, type Spotter } from "./spotter.js";
import type { Detection, WakeDetector } from "./wake-detector.js";
import { type WakeChecker, WakeJudge } from "./wake-judge.js";

/** The check hears this many frames before and after the phrase, and no more than the last in all. */
const [LEAD_FRAMES, TAIL_FRAMES, MOST_CHECKED_FRAMES] = [25, 35, 250];
export const KEPT_FRAMES = 400;

/** The only audio that leaves a room before it wakes. `heard` ends with the frame at which the candidate came. */
export function momentOf({ frames, framesSince }: Candidate, heard: readonly HeardFrame[]): Int16Array {
  const end = heard.length - framesSince;
  const moment = heard.slice(Math.max(0, end - frames - LEAD_FRAMES), end + TAIL_FRAMES).slice(-MOST_CHECKED_FRAMES);
  return joinSamples(moment.map(({ samples }) => samples));
}

/**
 * The built-in wake word detector. It takes no more frames while a candidate is checked,
 * so the audio of a command waits in its source and none of it is lost.
 */
export class TwoStageDetector implements WakeDetector {
  sensitivity: number;
  private readonly judge = new WakeJudge();
  private readonly heard: HeardFrame[] = [];
  private now = 0;

  constructor(
    private readonly spotters: Spotter[],
    private readonly settings: Settings,
    private readonly checker?: WakeChecker,
  ) {
    this.sensitivity = settings["wake-word.sensitivity"];
  }

  push(frame: HeardFrame): Promise<Detection | undefined> | undefined {
    this.now++;
    if (this.heard.push(frame) > KEPT_FRAMES) this.heard.shift();
    const candidates = this.spotters.flatMap((spotter) => spotter.push(frame));
    return candidates.length > 0 ? this.choose(candidates) : undefined;
  }

  end(): Promise<Detection | undefined> {
    return this.choose(this.spotters.flatMap((spotter) => spotter.end()));
  }

  private async choose(candidates: Candidate[]): Promise<Detection | undefined> {
    const { heard, settings } = this;
    const checker = settings["wake-word.verify"] ? this.checker : undefined;
    for (const candidate of candidates) {
      const { phrase, frames, framesSince } = candidate;
      const own = Object.entries(settings["wake-word.phrase-sensitivities"]).find(([name]) => name === phrase);
      const confidence = await this.judge.consider(candidate, this.now, own?.[1] ?? this.sensitivity, () =>
        checker?.check(phrase, momentOf(candidate, heard)),
      );
      if (confidence === undefined) continue;
      const end = heard.length - framesSince;
      const followsPause = pauseBefore(heard, end - frames, end, PAUSE_FRAMES) > FULL_PAUSE / 2;
      return { keyword: phrase, confidence, frames, framesSince, followsPause };
    }
    return undefined;
  }
}
