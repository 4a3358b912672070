import { Blocker, FRAME_SAMPLES, joinSamples } from "#shared/audio/pcm";
import { dynamicsOf, LEAST_LEVEL, LevelMeter } from "#shared/listening/level";
import type { Settings } from "#shared/settings/schema";
import { Denoiser, loadRnnoise } from "./engines/sphinx/denoiser.js";
import { type Span, speechSpans } from "./speech-spans.js";

/** The frames kept on each side of the speech, for its weak edges. */
export const MARGIN_FRAMES = 20;
/** Speech that stands this many dB above the background gains nothing from the denoiser. */
const CLEAR_RANGE = 36;
/** The denoiser needs this much background before the speech to settle. */
const DENOISER_LEAD_FRAMES = 50;
/** The first moments of a sound do not show yet how loud it will be. */
const ONSET_FRAMES = 30;

/** A word can be this long silent, as before the burst of a "t". */
const CLOSURE_FRAMES = 15;

/** Where the speech is so far. */
export interface Speech extends Span {
  /** The frames after it, and whether the last of them may be the start of more. */
  pause: number;
  isResuming: boolean;
  isDenoised: boolean;
}

class Track {
  readonly frames: Int16Array[] = [];
  readonly levels: number[] = [];
  private readonly meter = new LevelMeter();

  /** `first` is the utterance's frame at which this track begins. */
  constructor(readonly first: number) {}

  push(frame: Int16Array): void {
    this.frames.push(frame);
    this.levels.push(this.meter.measure(frame));
  }
}

/** The audio of one command. It finds the speech in it, and spends on noise suppression only if that is needed. */
export class Utterance {
  private readonly blocker = new Blocker(FRAME_SAMPLES);
  private readonly raw = new Track(0);
  private cleaned?: { track: Track; denoiser: Denoiser };
  private ignored = 0;

  constructor(private readonly denoising: Settings["speech-to-text.denoise"]) {}

  get frameCount(): number {
    return this.raw.frames.length;
  }

  /** True of a muted or unplugged microphone, and of no room however quiet. */
  get isBlank(): boolean {
    return this.raw.frames.every((frame) => frame.every((sample) => sample === this.raw.frames[0][0]));
  }

  /** Stops after each frame that the samples complete. */
  *push(samples: Int16Array): Generator<void> {
    for (const frame of this.blocker.push(samples)) yield this.raw.push(frame);
  }

  /** Leaves out what came before a frame, such as a cough. */
  ignoreBefore(frame: number): void {
    this.ignored = frame;
  }

  async findSpeech(isComplete: boolean): Promise<Speech | undefined> {
    const levels = this.raw.levels.slice(this.ignored);
    const { floor, peak } = dynamicsOf(levels);
    const onset = levels.findIndex((level) => level > Math.max(floor, LEAST_LEVEL) + 6);
    if (onset < 0 || (!isComplete && levels.length - onset < ONSET_FRAMES)) return undefined;
    const isDenoised = this.denoising === "auto" ? peak - floor < CLEAR_RANGE : this.denoising === "always";
    const cleaned = isDenoised ? await this.denoise(this.ignored + onset) : undefined;
    const track = cleaned?.track ?? this.raw;
    const from = Math.max(this.ignored, track.first);
    const spans = speechSpans(
      track.levels.slice(from - track.first),
      cleaned?.denoiser.voice.slice(from - track.first),
    );
    const firm = spans.filter(({ isFirm }) => isFirm);
    if (firm.length === 0) return undefined;
    const [start, end] = [from + firm[0].start, from + firm[firm.length - 1].end];
    const now = track.first + track.frames.length;
    return {
      start,
      end,
      pause: now - end,
      isResuming: now - from - spans[spans.length - 1].end < CLOSURE_FRAMES,
      isDenoised,
    };
  }

  /** The samples of the speech with its margins, and the frame at which they begin. */
  cut({ start, end, isDenoised }: Speech): { first: number; samples: Int16Array } {
    const track = (isDenoised && this.cleaned?.track) || this.raw;
    const first = Math.max(track.first, this.ignored, start - MARGIN_FRAMES);
    return { first, samples: joinSamples(track.frames.slice(first - track.first, end + MARGIN_FRAMES - track.first)) };
  }

  close(): void {
    this.cleaned?.denoiser.close();
    this.cleaned = undefined;
  }

  private async denoise(onset: number): Promise<{ track: Track; denoiser: Denoiser }> {
    this.cleaned ??= {
      track: new Track(Math.max(0, onset - DENOISER_LEAD_FRAMES)),
      denoiser: new Denoiser(await loadRnnoise()),
    };
    const { track, denoiser } = this.cleaned;
    for (const frame of this.raw.frames.slice(track.first + denoiser.framesTaken)) {
      for (const cleanFrame of denoiser.push(frame)) track.push(cleanFrame);
    }
    return this.cleaned;
  }
}
