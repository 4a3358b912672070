import { type Fault, ProfileError } from "../base/errors.js";
import type { Log } from "../base/log.js";
import type { Profile } from "../settings/profile.js";
import { logOddsOf, type Weights } from "../sphinx/evidence.js";
import { loadAcousticModel } from "../sphinx/model.js";
import { bundledModel } from "../sphinx/model-files.js";
import { SenoneScorer } from "../sphinx/scorer.js";
import { PhraseCandidates, type PhraseMatch } from "./phrase-candidates.js";
import type { PhraseEvidence } from "./phrase-check.js";
import type { Candidate, Spotter } from "./spotter.js";
import { readWakePhrases } from "./wake-phrases.js";

/** Fitted by `npm run bench:fit`, across rooms. */
const WAKE_WEIGHTS: Weights<PhraseEvidence> = {
  scoreGap: -2.28,
  looseScoreGap: 0.71,
  freeScoreGap: 1.71,
  hurried: -3.39,
  pace: -2.09,
  firstScore: 0.024,
  longPauseBefore: 0.334,
  bias: 5.5,
};

/** For key phrase search in recordings, which has no second stage. Fitted on speech close to the microphone. */
const KEY_PHRASE_WEIGHTS: Weights<PhraseEvidence> = {
  scoreGap: -3,
  looseScoreGap: -0.951,
  freeScoreGap: 5.33,
  hurried: 5.3,
  brevity: -15.6,
  pace: 6.65,
  firstScore: 0.00525,
  bias: -1.9,
};

/**
 * Added to the log odds of "stop". The word is short, but it is likely during the few seconds that it is listened for.
 */
const STOP_BONUS = 1.5;

/** A match whose `silenceScoreGap` is below this, in nats per frame, is probably noise. */
export const LEAST_UNLIKE_SILENCE = 5.3;
/**
 * A noise-like match may still be a wake word in loud noise, which only the second stage can tell. Its log odds are
 * capped at this, minus its shortfall from LEAST_UNLIKE_SILENCE.
 */
const NOISY_ODDS = -1.5;

/** The log odds of a match, for each use of a phrase. Undefined rejects the match as noise. */
const ODDS: Record<"wake word" | "key phrase" | "stop", (evidence: PhraseEvidence) => number | undefined> = {
  "wake word": (evidence) => {
    const [odds, lack] = [logOddsOf(evidence, WAKE_WEIGHTS), LEAST_UNLIKE_SILENCE - evidence.silenceScoreGap];
    return lack > 0 ? Math.min(odds, NOISY_ODDS - lack) : odds;
  },
  "key phrase": (evidence) => (isNoise(evidence) ? undefined : logOddsOf(evidence, KEY_PHRASE_WEIGHTS)),
  stop: (evidence) => (isNoise(evidence) ? undefined : logOddsOf(evidence, WAKE_WEIGHTS) + STOP_BONUS),
};

function isNoise({ silenceScoreGap }: PhraseEvidence): boolean {
  return silenceScoreGap < LEAST_UNLIKE_SILENCE;
}

/** Loads the Sphinx model, and returns a factory for first stages that spot the given phrases by their phones. */
export function loadPhraseSpotters(
  phrases: string[],
  profile: Profile,
  earlierFaults: Fault[],
  log: Log,
  use: keyof typeof ODDS,
): () => Spotter {
  const faults = [...earlierFaults];
  const readings = readWakePhrases(phrases, profile, faults, log);
  if (faults.length > 0) throw new ProfileError(faults);
  const scorer = new SenoneScorer(loadAcousticModel(bundledModel(profile)));
  const weigh = (matches: PhraseMatch[]): Candidate[] =>
    matches.flatMap(({ evidence, ...match }) => {
      const odds = ODDS[use](evidence);
      return odds === undefined ? [] : [{ ...match, odds }];
    });
  return () => {
    const search = new PhraseCandidates(readings, scorer);
    return { push: (frame) => weigh(search.push(frame)), end: () => weigh(search.end()) };
  };
}
