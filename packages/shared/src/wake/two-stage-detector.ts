import { joinSamples } from "../audio/pcm.js";
import type { Settings } from "../settings/schema.js";
import type { VadFrame } from "../vad/voice-activity.js";
import { type Candidate, FULL_PAUSE, PAUSE_FRAMES, pauseBefore, type Spotter } from "./spotter.js";
import type { Detection, WakeDetector } from "./wake-detector.js";
import { type WakeChecker, WakeJudge } from "./wake-judge.js";

/**
 * The second stage gets LEAD_FRAMES before the phrase and TAIL_FRAMES after it, and at most MOST_CHECKED_FRAMES in all.
 */
const [LEAD_FRAMES, TAIL_FRAMES, MOST_CHECKED_FRAMES] = [25, 35, 250];
export const KEPT_FRAMES = 400;

/**
 * Cuts out a candidate's audio for the second stage. No other audio leaves a satellite before it wakes.
 * The frames must end with the one at which the candidate was reported.
 */
export function candidateAudio({ frames, framesSince }: Candidate, history: readonly VadFrame[]): Int16Array {
  const end = history.length - framesSince;
  const moment = history.slice(Math.max(0, end - frames - LEAD_FRAMES), end + TAIL_FRAMES).slice(-MOST_CHECKED_FRAMES);
  return joinSamples(moment.map(({ samples }) => samples));
}

/**
 * The built-in wake word detector: spotters propose candidates, and a checker verifies them. It takes no frames during
 * a check, so the command's audio waits in its source and is not lost.
 */
export class TwoStageDetector implements WakeDetector {
  sensitivity: number;
  private readonly judge = new WakeJudge();
  private readonly history: VadFrame[] = [];
  private now = 0;

  constructor(
    private readonly spotters: Spotter[],
    private readonly settings: Settings,
    private readonly checker?: WakeChecker,
  ) {
    this.sensitivity = settings["wake-word.sensitivity"];
  }

  push(frame: VadFrame): Promise<Detection | undefined> | undefined {
    this.now++;
    if (this.history.push(frame) > KEPT_FRAMES) this.history.shift();
    const candidates = this.spotters.flatMap((spotter) => spotter.push(frame));
    return candidates.length > 0 ? this.choose(candidates) : undefined;
  }

  end(): Promise<Detection | undefined> {
    return this.choose(this.spotters.flatMap((spotter) => spotter.end()));
  }

  private async choose(candidates: Candidate[]): Promise<Detection | undefined> {
    const { history, settings } = this;
    const checker = settings["wake-word.verify"] ? this.checker : undefined;
    for (const candidate of candidates) {
      const { phrase, frames, framesSince } = candidate;
      const own = Object.entries(settings["wake-word.phrase-sensitivities"]).find(([name]) => name === phrase);
      const confidence = await this.judge.consider(candidate, this.now, own?.[1] ?? this.sensitivity, () =>
        checker?.check(phrase, candidateAudio(candidate, history)),
      );
      if (confidence === undefined) continue;
      const end = history.length - framesSince;
      const followsPause = pauseBefore(history, end - frames, end, PAUSE_FRAMES) > FULL_PAUSE / 2;
      return { keyword: phrase, confidence, frames, framesSince, followsPause };
    }
    return undefined;
  }
}
