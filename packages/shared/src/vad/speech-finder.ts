import { STEP_FRAMES } from "../audio/mel-bands.js";
import { SpeechDetector, type StepEstimate } from "./speech-detector.js";

/** Frames from `start` up to but not including `end`. */
export interface Span {
  start: number;
  end: number;
}

export interface Speech extends Span {
  /** The part that is certainly the command. It is the whole span, unless there is background speech. */
  certain: Span;
}

/**
 * A sound is speech if SURE_STEPS of its steps have a probability above SURE. It extends while they stay above LIKELY.
 */
const [SURE, SURE_STEPS, LIKELY] = [0.5, 4, 0.3];
/** A command's core is its speech within CORE_RANGE dB of its peak. Levels are averaged over LEVEL_STEPS steps. */
const [CORE_RANGE, LEVEL_STEPS] = [10, 5];
/** There is background speech if this many steps outside the core hold a voice that is probably not the command's. */
const OTHER_TALK_STEPS = 10;
/** With background speech, a command extends at most REACH_STEPS beyond its core or its last step above CERTAIN. */
const [REACH_STEPS, CERTAIN] = [25, 0.9];

/**
 * Background speech can mask a soft word, so the span then includes at least this many steps before and after the core.
 */
const DOUBTFUL_STEPS = [15, 30];

/** A step outside the core, with its probability from the detector's backward pass. */
interface Outlying {
  probability: number;
  anyVoice: number;
}

/** Finds a command in a stream of frames, among noise, echo and quieter talk. */
export class SpeechFinder {
  /** The first frame with a voice, which may later turn out to be background speech. */
  onset?: number;
  private readonly detector = new SpeechDetector();
  private readonly steps: StepEstimate[] = [];
  /** For each step, the mean level of the last LEVEL_STEPS steps, or -Infinity if they hold no voice. */
  private readonly voiceLevels: number[] = [];

  push(frame: Int16Array): void {
    const estimate = this.detector.push(frame);
    if (!estimate) return;
    this.steps.push(estimate);
    const recent = this.steps.slice(-LEVEL_STEPS);
    const isVoice = recent.filter(({ loudestVoice }) => loudestVoice > LIKELY).length >= SURE_STEPS;
    if (isVoice) this.onset ??= (this.steps.length - recent.length) * STEP_FRAMES;
    const level = recent.reduce((sum, step) => sum + step.level, 0) / recent.length;
    this.voiceLevels.push(isVoice ? level : Number.NEGATIVE_INFINITY);
  }

  /**
   * The frame at which the speech so far ends, and whether it may be resuming. Only the end of the audio is examined.
   */
  findEnd(): { end: number; isResuming: boolean; isAmidTalk: boolean } | undefined {
    const probabilities: number[] = [];
    const isCore = this.coreTest();
    for (const each of this.onset === undefined ? [] : this.detector.backwardPass()) {
      const step = this.steps.length - probabilities.push(each);
      if (!isCore(step, each)) continue;
      const after = this.outlying(probabilities.slice(0, -1).reverse(), step + 1);
      const isAmidTalk = hasOtherTalk(after);
      const end = (step + 1 + reach(after, isAmidTalk)) * STEP_FRAMES;
      return { end, isResuming: !isAmidTalk && probabilities[0] > LIKELY, isAmidTalk };
    }
    return undefined;
  }

  /** The span of the command in all the audio so far, or undefined if there is no speech. */
  findSpeech(): Speech | undefined {
    const probabilities = this.onset === undefined ? [] : [...this.detector.backwardPass()].reverse();
    const isCore = this.coreTest();
    const core = probabilities.map((each, step) => isCore(step, each));
    const [first, last] = [core.indexOf(true), core.lastIndexOf(true)];
    if (first < 0) return undefined;
    const [before, after] = [
      this.outlying(probabilities.slice(0, first), 0).reverse(),
      this.outlying(probabilities.slice(last + 1), last + 1),
    ];
    const isAmidTalk = hasOtherTalk([...before, ...after]);
    const span = (from: number, to: number): Span => ({ start: from * STEP_FRAMES, end: (to + 1) * STEP_FRAMES });
    const [lead, tail] = [before, after].map((steps, side) =>
      Math.max(reach(steps, isAmidTalk), isAmidTalk ? Math.min(steps.length, DOUBTFUL_STEPS[side]) : 0),
    );
    const whole = span(first - lead, last + tail);
    return { ...whole, certain: isAmidTalk ? span(first, last) : whole };
  }

  /** How many frames from `frame` on hold a voice, including background speech. */
  voiceFramesFrom(frame: number): number {
    const steps = this.steps.slice(Math.max(0, Math.floor(frame / STEP_FRAMES)));
    return STEP_FRAMES * steps.filter(({ anyVoice }) => anyVoice > SURE).length;
  }

  private coreTest(): (step: number, probability: number) => boolean {
    const peak = this.voiceLevels.reduce((highest, level) => Math.max(highest, level), Number.NEGATIVE_INFINITY);
    return (step, probability) => probability > SURE && this.voiceLevels[step] > peak - CORE_RANGE;
  }

  private outlying(probabilities: number[], firstStep: number): Outlying[] {
    return probabilities.map((each, at) => ({ probability: each, anyVoice: this.steps[firstStep + at].anyVoice }));
  }
}

function hasOtherTalk(steps: Outlying[]): boolean {
  return (
    steps.filter(({ probability, anyVoice }) => anyVoice > SURE && anyVoice - probability > 0.25).length >=
    OTHER_TALK_STEPS
  );
}

/** How many of the steps, counted outwards from the core, belong to the command. A soft "don't" must not be cut off. */
function reach(steps: Outlying[], isAmidTalk: boolean): number {
  let [length, sureSteps, certainUpTo] = [0, SURE_STEPS, 0];
  for (const [at, { probability }] of steps.entries()) {
    if (isAmidTalk && at >= certainUpTo + REACH_STEPS) break;
    if (probability > CERTAIN) certainUpTo = at;
    sureSteps = probability > LIKELY ? sureSteps + Number(probability > SURE) : 0;
    if (sureSteps >= SURE_STEPS && probability > (isAmidTalk ? SURE : LIKELY)) length = at + 1;
  }
  return length;
}
