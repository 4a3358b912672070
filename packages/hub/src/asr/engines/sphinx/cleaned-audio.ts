import { joinSamples } from "#shared/audio/pcm";
import type { Settings } from "#shared/settings/schema";
import { dynamicsOf, LevelMeter } from "#shared/vad/level";
import { dereverberated } from "../../dereverberate.js";
import type { FoundSpeech, Utterance } from "../../utterance.js";
import { Denoiser, loadRnnoise } from "./denoiser.js";
import { cleanedSpeech } from "./speech-cleaner.js";

/** Speech that stands this many dB above the background gains nothing from the denoiser. */
const CLEAR_RANGE = 36;
/** With fewer dB than these, the noise does more harm than an echo. */
const ECHO_RANGE = 20;
/** The denoiser needs this much background before the speech to settle. */
const LEAD_FRAMES = 50;
/** The first moments of a sound do not show yet how loud it will be. */
const ONSET_FRAMES = 30;
/** The denoiser gives its last frames only when more have come. */
const HELD_FRAMES = 5;

/** Some of an utterance's audio, and the frame at which it begins. */
export interface Cut {
  first: number;
  samples: Int16Array;
  /** Where there was an echo: the same audio, with less taken out of it. */
  lessCleaned?: Int16Array;
}

/** An utterance without its echo and noise. The denoiser costs more than all the rest, so clean audio skips it. */
export class CleanedAudio {
  private readonly meter = new LevelMeter();
  private readonly levels: number[] = [];
  private cleaned?: { first: number; frames: Int16Array[]; denoiser: Denoiser };

  constructor(
    private readonly utterance: Utterance,
    private readonly denoising: Settings["speech-to-text.denoise"],
  ) {}

  async keepUp(): Promise<void> {
    const { onset, frames } = this.utterance;
    if (onset !== undefined && frames.length - onset >= ONSET_FRAMES && this.isNoisy(frames.length))
      await this.denoise(frames.length);
  }

  async cut({ withMargins: span }: FoundSpeech): Promise<Cut> {
    const heard = this.utterance.samplesIn(span);
    const drier = this.denoising === "auto" && !this.isNoisy(span.end, ECHO_RANGE) ? dereverberated(heard) : heard;
    // The denoiser does best close to the microphone, and spoils speech that has an echo.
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
