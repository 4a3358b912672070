import { joinSamples } from "../audio/pcm.js";
import type { Pronunciation } from "../language/pronunciation/dictionary.js";
import { align } from "../sphinx/alignment.js";
import { type Evidence, gatherEvidence } from "../sphinx/evidence.js";
import { ScoredClip } from "../sphinx/scored-clip.js";
import type { SenoneScorer } from "../sphinx/scorer.js";
import { stateChain } from "../sphinx/state-chain.js";
import type { VadFrame } from "../vad/voice-activity.js";
import type { Match } from "./phrase-tracker.js";
import { pauseBefore, peakLevel } from "./spotter.js";

const MARGIN_FRAMES = 14;
/** A match may cover only part of the phrase, so it is extended over loud frames up to this many frames away. */
const REACH_FRAMES = 40;
const LOUD_RANGE = 18;
/** The phrase's end may move up to TAIL_FRAMES later, to a pause. A pause is at least GAP_FRAMES of quiet. */
const [TAIL_FRAMES, GAP_FRAMES] = [25, 13];
/** The cap on `firstScore`. A higher score means only a longer match, not a more certain one. */
const BEST_FIRST_SCORE = 150;
/**
 * The largest cost, in nats per frame, of speech next to the phrase, such as a command that follows without a pause.
 */
const OTHER_SPEECH_SCORE_GAP = 7;
const LONG_PAUSE_FRAMES = 100;

export interface PhraseEvidence extends Evidence {
  /** How many dB quieter the second before the phrase was. People usually pause before a wake word. */
  longPauseBefore: number;
  /** The score that `PhraseTracker` gave the match. */
  firstScore: number;
}

/** Rescores a match by forced alignment. Returns its confidence features, and refined start and end frames. */
export function checkPhrase(
  history: readonly VadFrame[],
  match: Match,
  words: Pronunciation[],
  scorer: SenoneScorer,
): { evidence: PhraseEvidence; start: number; end: number } | undefined {
  const least = peakLevel(history, match.start, match.end) - LOUD_RANGE;
  const loud = [...history.keys()].filter((frame) => {
    return (
      frame >= match.start - REACH_FRAMES &&
      frame < match.end + REACH_FRAMES &&
      history[frame].isActive &&
      history[frame].level > least
    );
  });
  const first = Math.max(0, Math.min(match.start, ...loud) - MARGIN_FRAMES);
  const frames = history.slice(first, Math.max(match.end, ...loud) + MARGIN_FRAMES);
  const clip = new ScoredClip(joinSamples(frames.map(({ samples }) => samples)), scorer);
  const sounds = [null, ...words, null];
  const chain = stateChain(sounds, scorer.model, OTHER_SPEECH_SCORE_GAP);
  const scored = clip.adaptedTo(chain);
  const phones = align(scored, chain)?.phones;
  if (!phones) return undefined;
  const [start, end] = [phones[1], phones[phones.length - 1]].map(({ bounds }) => first + bounds[0]);
  // Alignment often cuts a long final vowel short, so extend the phrase to a pause that follows soon.
  const isPauseAt = (frame: number): boolean =>
    frame + GAP_FRAMES <= history.length &&
    history.slice(frame, frame + GAP_FRAMES).every(({ level }) => level < least);
  const tail = Array.from({ length: TAIL_FRAMES }, (_, offset) => end + offset).find(isPauseAt);
  return {
    evidence: {
      ...gatherEvidence(scored, phones.slice(1, -1), sounds, chain.silence),
      longPauseBefore: pauseBefore(history, start, end, LONG_PAUSE_FRAMES),
      firstScore: Math.min(BEST_FIRST_SCORE, match.score),
    },
    start,
    end: tail ?? end,
  };
}
