import { joinSamples } from "#shared/audio/pcm";
import type { Settings } from "#shared/settings/schema";
import { dynamicsOf, LevelMeter } from "#shared/vad/level";
import { dereverberated } from "../../dereverberate.js";
import type { FoundSpeech, Utterance } from "../../utterance.js";
import { Denoiser, loadRnnoise } from "./denoiser.js";
import { cleanedSpeech } from "./speech-cleaner.js";

/** Speech that stands this many dB above the background gains nothing from the denoiser. */
const CLEAR_RANGE = 36;
/** Speech less than this many dB above the background is not dereverberated: noise harms it more than echo does. */
const ECHO_RANGE = 20;
/** The denoiser needs this much background before the speech to settle. */
const LEAD_FRAMES = 50;
/** The noise level is judged only this long after the onset, when the speech has shown how loud it is. */
const ONSET_FRAMES = 30;
/** The denoiser's output lags its input by up to this many frames. */
const HELD_FRAMES = 5;

/** Some of an utterance's audio, and the frame at which it begins. */
export interface Cut {
  first: number;
  samples: Int16Array;
  /** Set only if there was echo: the same audio after dereverberation, but before the speech cleaner. */
  lessCleaned?: Int16Array;
}

/** Removes echo or noise from an utterance. Clean audio skips the denoiser, which is the most expensive step. */
export class CleanedAudio {
  private readonly meter = new LevelMeter();
  private readonly levels: number[] = [];
  private cleaned?: { first: number; frames: Int16Array[]; denoiser: Denoiser };

  constructor(
    private readonly utterance: Utterance,
    private readonly denoising: Settings["speech-to-text.denoise"],
  ) {}

  /** Denoises noisy audio as it arrives, to leave less work for the end of the command. */
  async keepUp(): Promise<void> {
    const { onset, frames } = this.utterance;
    if (onset !== undefined && frames.length - onset >= ONSET_FRAMES && this.isNoisy(frames.length))
      await this.denoise(frames.length);
  }

  async cut({ withMargins: span }: FoundSpeech): Promise<Cut> {
    const heard = this.utterance.samplesIn(span);
    const drier = this.denoising === "auto" && !this.isNoisy(span.end, ECHO_RANGE) ? dereverberated(heard) : heard;
    // Audio with echo gets the speech cleaner instead of the denoiser, which damages reverberant speech.
    if (drier !== heard) return { first: span.start, samples: cleanedSpeech(drier), lessCleaned: drier };
    if (!this.isNoisy(span.end)) return { first: span.start, samples: heard };
    const { first, frames } = await this.denoise(span.end);
    const start = Math.max(first, span.start);
    return { first: start, samples: joinSamples(frames.slice(start - first, span.end - HELD_FRAMES - first)) };
  }

  close(): void {
    this.cleaned?.denoiser.close();
    this.cleaned = undefined;
  }

  private isNoisy(end: number, range = CLEAR_RANGE): boolean {
    if (this.denoising !== "auto") return this.denoising === "always";
    for (const frame of this.utterance.frames.slice(this.levels.length, end))
      this.levels.push(this.meter.measure(frame));
    const { floor, peak } = dynamicsOf(this.levels.slice(0, end));
    return peak - floor < range;
  }

  private async denoise(end: number): Promise<{ first: number; frames: Int16Array[] }> {
    const first = Math.max(0, (this.utterance.onset ?? 0) - LEAD_FRAMES);
    const rnnoise = await loadRnnoise();
    this.cleaned ??= { first, frames: [], denoiser: new Denoiser(rnnoise) };
    const { frames, denoiser } = this.cleaned;
    for (const frame of this.utterance.frames.slice(this.cleaned.first + denoiser.framesTaken, end))
      frames.push(...denoiser.push(frame));
    return this.cleaned;
  }
}
