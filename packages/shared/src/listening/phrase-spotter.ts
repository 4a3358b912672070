import { type Weights, weighEvidence } from "../acoustic/evidence.js";
import { loadAcousticModel } from "../acoustic/model.js";
import { bundledModel } from "../acoustic/model-files.js";
import { SenoneScorer } from "../acoustic/scorer.js";
import { type Fault, ProfileError } from "../faults.js";
import type { Log } from "../log.js";
import type { Profile } from "../settings/profile.js";
import type { Settings } from "../settings/schema.js";
import { type Candidate, PhraseCandidates } from "./phrase-candidates.js";
import { FULL_PAUSE, type PhraseEvidence } from "./phrase-check.js";
import type { HeardFrame } from "./voice-activity.js";
import type { Detection, WakeDetector, WakeDetectors } from "./wake-detector.js";
import { readWakePhrases } from "./wake-phrases.js";

/** Fitted by `npm run bench:fit`. */
const WAKE_WEIGHTS: Weights<PhraseEvidence> = {
  misfit: -3,
  looseMisfit: -0.951,
  freeMisfit: 5.33,
  hurried: 5.3,
  brevity: -15.6,
  pace: 6.65,
  firstScore: 0.00525,
  pauseBefore: 0.00919,
  longPauseBefore: 0.447,
  bias: -6.03,
};

/** A key phrase is credited with most of a pause. With all of it, near misses in running talk would pass. */
const AFTER_PAUSE = { pauseBefore: FULL_PAUSE, longPauseBefore: 0.75 * FULL_PAUSE };

/** What silence fits better than this, in nats a frame, is noise. */
const LEAST_UNLIKE_SILENCE = 5.3;

/** One call can match several times. A match that overlaps the last, or ends this soon after it, is the same call. */
const REPEAT_FRAMES = 100;

/** The confidence that a wake word needs: 0.98 at a sensitivity of 0, 0.5 at 0.5 and 0.02 at 1. */
function wakeThreshold(sensitivity: number): number {
  return 1 / (1 + Math.exp(8 * (sensitivity - 0.5)));
}

/** The built-in wake word detector, for any typed phrase. */
export class PhraseSpotter implements WakeDetector {
  sensitivity: number;
  private framesSinceWake = Number.POSITIVE_INFINITY;

  constructor(
    private readonly candidates: PhraseCandidates,
    private readonly settings: Settings,
    /** A key phrase, unlike a wake word, counts the same in the middle of a sentence. */
    private readonly needsPause = true,
  ) {
    this.sensitivity = settings["wake-word.sensitivity"];
  }

  push(frame: HeardFrame): Detection | undefined {
    this.framesSinceWake++;
    return this.choose(this.candidates.push(frame));
  }

  end(): Detection | undefined {
    return this.choose(this.candidates.end());
  }

  private choose(candidates: Candidate[]): Detection | undefined {
    for (const { phrase, evidence, framesSince, frames } of candidates) {
      if (evidence.silenceMisfit < LEAST_UNLIKE_SILENCE) continue;
      const own = Object.entries(this.settings["wake-word.phrase-sensitivities"]).find(([name]) => name === phrase);
      const confidence = weighEvidence(this.needsPause ? evidence : { ...evidence, ...AFTER_PAUSE }, WAKE_WEIGHTS);
      if (
        confidence < wakeThreshold(own?.[1] ?? this.sensitivity) ||
        this.framesSinceWake - framesSince < Math.max(frames, REPEAT_FRAMES)
      )
        continue;
      this.framesSinceWake = framesSince;
      return { keyword: phrase, confidence, frames, framesSince, followsPause: evidence.pauseBefore > FULL_PAUSE / 2 };
    }
    return undefined;
  }
}

export function loadPhraseSpotters(
  profile: Profile,
  earlierFaults: Fault[],
  log: Log,
  needsPause = true,
): WakeDetectors {
  const faults = [...earlierFaults];
  const readings = readWakePhrases(profile, faults, log);
  if (faults.length > 0) throw new ProfileError(faults);
  const scorer = new SenoneScorer(loadAcousticModel(bundledModel(profile)));
  return () => new PhraseSpotter(new PhraseCandidates(readings, scorer), profile.settings, needsPause);
}
