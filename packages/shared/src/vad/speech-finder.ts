import { STEP_FRAMES } from "../audio/mel-bands.js";
import { SpeechDetector, type StepVerdict } from "./speech-detector.js";

/** Frames from `start` up to but not including `end`. */
export interface Span {
  start: number;
  end: number;
}

export interface Speech extends Span {
  /** Amid other talk only this part is surely the command. Otherwise all of it is. */
  certain: Span;
}

/** A sound is speech if the detector is this sure of so many of its steps. It reaches as far as speech is still likely. */
const [SURE, SURE_STEPS, LIKELY] = [0.5, 4, 0.3];
/** The core of a command lies within this many dB of its peak, where levels are the mean of so many steps. */
const [CORE_RANGE, LEVEL_STEPS] = [10, 5];
/** Someone else is talking if this many steps outside the core hold a voice that is probably not the command's. */
const OTHER_TALK_STEPS = 10;
/** The command then ends this many steps after its core, or after the last step of which the detector is certain. */
const [REACH_STEPS, CERTAIN] = [25, 0.9];

/** Talk can hide a soft word, so amid it the speech is taken to reach at least this far before and after its core. */
const DOUBTFUL_STEPS = [15, 30];

/** A step outside the core, with the detector's odds in hindsight. */
interface Outlying {
  odds: number;
  anyVoice: number;
}

/** Finds a command in a stream of frames, among noise, echo and quieter talk. */
export class SpeechFinder {
  /** The frame at which a voice was first heard. It may yet turn out to be a television's. */
  onset?: number;
  private readonly detector = new SpeechDetector();
  private readonly steps: StepVerdict[] = [];
  /** The mean level up to each step that has a voice. */
  private readonly voiceLevels: number[] = [];

  push(frame: Int16Array): void {
    const verdict = this.detector.push(frame);
    if (!verdict) return;
    this.steps.push(verdict);
    const recent = this.steps.slice(-LEVEL_STEPS);
    const isVoice = recent.filter(({ loudestVoice }) => loudestVoice > LIKELY).length >= SURE_STEPS;
    if (isVoice) this.onset ??= (this.steps.length - recent.length) * STEP_FRAMES;
    const level = recent.reduce((sum, step) => sum + step.level, 0) / recent.length;
    this.voiceLevels.push(isVoice ? level : Number.NEGATIVE_INFINITY);
  }

  /** Where the speech ends so far, and whether more may just be starting. It looks only at the last of the audio. */
  findEnd(): { end: number; isResuming: boolean; isAmidTalk: boolean } | undefined {
    const odds: number[] = [];
    const isCore = this.coreTest();
    for (const each of this.onset === undefined ? [] : this.detector.inHindsight()) {
      const step = this.steps.length - odds.push(each);
      if (!isCore(step, each)) continue;
      const after = this.outlying(odds.slice(0, -1).reverse(), step + 1);
      const isAmidTalk = hasOtherTalk(after);
      const end = (step + 1 + reach(after, isAmidTalk)) * STEP_FRAMES;
      return { end, isResuming: !isAmidTalk && odds[0] > LIKELY, isAmidTalk };
    }
    return undefined;
  }

  findSpeech(): Speech | undefined {
    const odds = this.onset === undefined ? [] : [...this.detector.inHindsight()].reverse();
    const isCore = this.coreTest();
    const core = odds.map((each, step) => isCore(step, each));
    const [first, last] = [core.indexOf(true), core.lastIndexOf(true)];
    if (first < 0) return undefined;
    const [before, after] = [
      this.outlying(odds.slice(0, first), 0).reverse(),
      this.outlying(odds.slice(last + 1), last + 1),
    ];
    const isAmidTalk = hasOtherTalk([...before, ...after]);
    const span = (from: number, to: number): Span => ({ start: from * STEP_FRAMES, end: (to + 1) * STEP_FRAMES });
    const [lead, tail] = [before, after].map((steps, side) =>
      Math.max(reach(steps, isAmidTalk), isAmidTalk ? Math.min(steps.length, DOUBTFUL_STEPS[side]) : 0),
    );
    const whole = span(first - lead, last + tail);
    return { ...whole, certain: isAmidTalk ? span(first, last) : whole };
  }

  /** How many frames from this one on hold any voice, be it a television's. */
  voiceFramesFrom(frame: number): number {
    const steps = this.steps.slice(Math.max(0, Math.floor(frame / STEP_FRAMES)));
    return STEP_FRAMES * steps.filter(({ anyVoice }) => anyVoice > SURE).length;
  }

  private coreTest(): (step: number, odds: number) => boolean {
    const peak = this.voiceLevels.reduce((highest, level) => Math.max(highest, level), Number.NEGATIVE_INFINITY);
    return (step, odds) => odds > SURE && this.voiceLevels[step] > peak - CORE_RANGE;
  }

  private outlying(odds: number[], firstStep: number): Outlying[] {
    return odds.map((each, at) => ({ odds: each, anyVoice: this.steps[firstStep + at].anyVoice }));
  }
}

function hasOtherTalk(steps: Outlying[]): boolean {
  return steps.filter(({ odds, anyVoice }) => anyVoice > SURE && anyVoice - odds > 0.25).length >= OTHER_TALK_STEPS;
}

/** How many of the steps that lead away from the core still belong to the command. A soft "don't" must not be cut off. */
function reach(steps: Outlying[], isAmidTalk: boolean): number {
  let [length, sureSteps, certainUpTo] = [0, SURE_STEPS, 0];
  for (const [at, { odds }] of steps.entries()) {
    if (isAmidTalk && at >= certainUpTo + REACH_STEPS) break;
    if (odds > CERTAIN) certainUpTo = at;
    sureSteps = odds > LIKELY ? sureSteps + Number(odds > SURE) : 0;
    if (sureSteps >= SURE_STEPS && odds > (isAmidTalk ? SURE : LIKELY)) length = at + 1;
  }
  return length;
}
