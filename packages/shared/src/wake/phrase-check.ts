import { joinSamples } from "../audio/pcm.js";
import type { Pronunciation } from "../language/pronunciation/dictionary.js";
import { align } from "../sphinx/alignment.js";
import { type Evidence, gatherEvidence } from "../sphinx/evidence.js";
import { ScoredClip } from "../sphinx/scored-clip.js";
import type { SenoneScorer } from "../sphinx/scorer.js";
import { stateChain } from "../sphinx/state-chain.js";
import type { HeardFrame } from "../vad/voice-activity.js";
import type { Match } from "./phrase-tracker.js";
import { pauseBefore, peakLevel } from "./spotter.js";

const MARGIN_FRAMES = 14;
/** A match may cover only part of the phrase, so it grows over loud frames up to this far away. */
const REACH_FRAMES = 40;
const LOUD_RANGE = 18;
/** The longest tail of a phrase, and a gap too long to be part of a word. */
const [TAIL_FRAMES, GAP_FRAMES] = [25, 13];
/** Beyond this a match is only longer, not surer. */
const BEST_FIRST_SCORE = 150;
/** The speech on either side, such as a command in the same breath, counts this many nats a frame. */
const OTHER_SPEECH_SCORE_GAP = 7;
const LONG_PAUSE_FRAMES = 100;

export interface PhraseEvidence extends Evidence {
  /** How many dB quieter it was in the second before. People mostly pause before they call. */
  longPauseBefore: number;
  /** The score of the match that led to this look. */
  firstScore: number;
}

/** Takes a close look at a match in `heard`, as the hub does at a command. It also finds the phrase's true ends. */
export function checkPhrase(
  heard: readonly HeardFrame[],
  match: Match,
  words: Pronunciation[],
  scorer: SenoneScorer,
): { evidence: PhraseEvidence; start: number; end: number } | undefined {
  const least = peakLevel(heard, match.start, match.end) - LOUD_RANGE;
  const loud = [...heard.keys()].filter((frame) => {
    return (
      frame >= match.start - REACH_FRAMES &&
      frame < match.end + REACH_FRAMES &&
      heard[frame].isActive &&
      heard[frame].level > least
    );
  });
  const first = Math.max(0, Math.min(match.start, ...loud) - MARGIN_FRAMES);
  const frames = heard.slice(first, Math.max(match.end, ...loud) + MARGIN_FRAMES);
  const clip = new ScoredClip(joinSamples(frames.map(({ samples }) => samples)), scorer);
  const sounds = [null, ...words, null];
  const chain = stateChain(sounds, scorer.model, OTHER_SPEECH_SCORE_GAP);
  const scored = clip.adaptedTo(chain);
  const phones = align(scored, chain)?.phones;
  if (!phones) return undefined;
  const [start, end] = [phones[1], phones[phones.length - 1]].map(({ bounds }) => first + bounds[0]);
  // A drawn-out last vowel is often cut short. If a pause soon follows, all before it is still the phrase.
  const isPauseAt = (frame: number): boolean =>
    frame + GAP_FRAMES <= heard.length && heard.slice(frame, frame + GAP_FRAMES).every(({ level }) => level < least);
  const tail = Array.from({ length: TAIL_FRAMES }, (_, offset) => end + offset).find(isPauseAt);
  return {
    evidence: {
      ...gatherEvidence(scored, phones.slice(1, -1), sounds, chain.silence),
      longPauseBefore: pauseBefore(heard, start, end, LONG_PAUSE_FRAMES),
      firstScore: Math.min(BEST_FIRST_SCORE, match.score),
    },
    start,
    end: tail ?? end,
  };
}
