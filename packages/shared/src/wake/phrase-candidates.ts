import { CEPSTRUM_LENGTH, CepstrumStream, SpectrumStream } from "../sphinx/cepstra.js";
import { featuresAt } from "../sphinx/features.js";
import type { SenoneScorer } from "../sphinx/scorer.js";
import { stateChain } from "../sphinx/state-chain.js";
import type { VadFrame } from "../vad/voice-activity.js";
import { checkPhrase, type PhraseEvidence } from "./phrase-check.js";
import { type Match, PhraseTracker } from "./phrase-tracker.js";
import type { PhraseReading } from "./wake-phrases.js";

/**
 * Frames are scored with this delay, so that the cepstral mean has adapted to a voice before its first frame is scored.
 */
const LOOK_AHEAD_FRAMES = 27;
/** Scoring goes on for this long after the last active frame, through the silent moments within words. */
const HANGOVER_FRAMES = 20;
/** After QUIET_FRAMES of silence, only one frame in QUIET_STRIDE is analysed, which is enough to track the noise. */
const [QUIET_FRAMES, QUIET_STRIDE] = [300, 8];
const MEAN_FRAMES = 80;
const KEPT_FRAMES = 400;

export interface PhraseMatch {
  phrase: string;
  evidence: PhraseEvidence;
  frames: number;
  framesSince: number;
}

/**
 * Searches a stream for wake phrases with the Sphinx model. Silence is not scored, and only matches are rescored in
 * detail.
 */
export class PhraseCandidates {
  private readonly spectra = new SpectrumStream();
  private readonly cepstrumStream: CepstrumStream;
  private readonly trackers: { reading: PhraseReading; tracker: PhraseTracker }[];
  private readonly history: VadFrame[] = [];
  private readonly cepstra: Float32Array[] = [];
  private readonly mean = new Float32Array(CEPSTRUM_LENGTH);
  private framesInMean = 0;
  private frameCount = 0;
  private lastActive = -HANGOVER_FRAMES - LOOK_AHEAD_FRAMES;

  constructor(
    readings: PhraseReading[],
    private readonly scorer: SenoneScorer,
  ) {
    this.cepstrumStream = new CepstrumStream(scorer.model.filterBank);
    this.trackers = readings.map((reading) => ({
      reading,
      tracker: new PhraseTracker(stateChain(reading.words, scorer.model)),
    }));
  }

  push(frame: VadFrame): PhraseMatch[] {
    const cepstrum = this.cepstrumOf(frame);
    this.cepstra.push(cepstrum);
    if (this.history.push(frame) > KEPT_FRAMES) {
      this.history.shift();
      this.cepstra.shift();
    }
    this.frameCount++;
    if (frame.isActive) this.updateMean(cepstrum);
    const due = this.frameCount - 1 - LOOK_AHEAD_FRAMES;
    if (due > this.lastActive + HANGOVER_FRAMES) return this.check((tracker) => tracker.reset());
    return due >= 0 ? this.track(due) : [];
  }

  end(): PhraseMatch[] {
    const candidates: PhraseMatch[] = [];
    for (let due = Math.max(0, this.frameCount - LOOK_AHEAD_FRAMES); due < this.frameCount; due++)
      candidates.push(...this.track(due));
    return [...candidates, ...this.check((tracker) => tracker.reset())];
  }

  private cepstrumOf({ samples, isActive }: VadFrame): Float32Array {
    const last = this.cepstra.at(-1);
    const isQuiet = !isActive && this.frameCount - this.lastActive > QUIET_FRAMES;
    if (!last || !isQuiet || this.frameCount % QUIET_STRIDE === 0)
      return this.cepstrumStream.push(this.spectra.push(samples));
    this.spectra.skip(samples);
    return last;
  }

  private updateMean(cepstrum: Float32Array): void {
    // After a long pause the speaker may be a different one, so give the old mean less weight.
    if (this.frameCount - this.lastActive > 3 * HANGOVER_FRAMES) this.framesInMean = Math.min(this.framesInMean, 10);
    this.lastActive = this.frameCount - 1;
    this.framesInMean = Math.min(MEAN_FRAMES, this.framesInMean + 1);
    for (let order = 0; order < CEPSTRUM_LENGTH; order++)
      this.mean[order] += (cepstrum[order] - this.mean[order]) / this.framesInMean;
  }

  private track(frame: number): PhraseMatch[] {
    const scored = this.scorer.score(featuresAt(this.cepstra, frame - this.firstKept, this.mean));
    return this.check((tracker) => tracker.push(frame, scored));
  }

  private get firstKept(): number {
    return this.frameCount - this.history.length;
  }

  private check(step: (tracker: PhraseTracker) => Match | undefined): PhraseMatch[] {
    return this.trackers.flatMap(({ reading: { phrase, words }, tracker }) => {
      const match = step(tracker);
      if (!match || match.start < this.firstKept) return [];
      const checked = checkPhrase(
        this.history,
        { ...match, start: match.start - this.firstKept, end: match.end - this.firstKept },
        words,
        this.scorer,
      );
      return checked
        ? [
            {
              phrase,
              evidence: checked.evidence,
              frames: checked.end - checked.start,
              framesSince: this.history.length - checked.end,
            },
          ]
        : [];
    });
  }
}
