import { FRAME_SAMPLES, Framer, joinSamples } from "#shared/audio/pcm";
import { type Span, type Speech, SpeechFinder } from "#shared/vad/speech-finder";

export type { Span, Speech };

/** The frames kept on each side of the speech, for its weak edges. */
export const MARGIN_FRAMES = 20;

export interface FoundSpeech extends Speech {
  /** What an engine is to decode. */
  withMargins: Span;
}

/** The audio of one command, and where the speech is in it. */
export class Utterance {
  readonly frames: Int16Array[] = [];
  private readonly framer = new Framer(FRAME_SAMPLES);
  private finder = new SpeechFinder();
  private first = 0;

  static of(samples: Int16Array): Utterance {
    const utterance = new Utterance();
    Array.from(utterance.push(samples));
    return utterance;
  }

  /** The frame at which a voice was first heard. It may yet turn out to be a television's. */
  get onset(): number | undefined {
    return this.finder.onset === undefined ? undefined : this.first + this.finder.onset;
  }

  /** Whether all samples are equal, as from a muted or unplugged microphone. Even a quiet room has some noise. */
  get isBlank(): boolean {
    return this.frames.every((frame) => frame.every((sample) => sample === this.frames[0][0]));
  }

  /** Adds audio, and yields after each whole frame so that the caller can act between frames. */
  *push(samples: Int16Array): Generator<void> {
    for (const frame of this.framer.push(samples)) {
      this.frames.push(frame);
      yield this.finder.push(frame);
    }
  }

  /** Leaves out what came before a frame, such as a cough. */
  ignoreBefore(first: number): void {
    [this.first, this.finder] = [Math.min(first, this.frames.length), new SpeechFinder()];
    for (const frame of this.frames.slice(this.first)) this.finder.push(frame);
  }

  /**
   * The length of the pause after the speech. `isResuming` means that its last frames may be the start of more speech.
   */
  findPause(): { frames: number; isResuming: boolean; isAmidTalk: boolean } | undefined {
    const found = this.finder.findEnd();
    return found && { ...found, frames: this.frames.length - this.first - found.end };
  }

  findSpeech(): FoundSpeech | undefined {
    const found = this.finder.findSpeech();
    if (!found) return undefined;
    const speech = shiftedSpeech(found, this.first);
    const [start, end] = [speech.start - MARGIN_FRAMES, speech.end + MARGIN_FRAMES];
    return { ...speech, withMargins: { start: Math.max(this.first, start), end: Math.min(this.frames.length, end) } };
  }

  voiceFramesFrom(frame: number): number {
    return this.finder.voiceFramesFrom(frame - this.first);
  }

  samplesIn({ start, end }: Span): Int16Array {
    return joinSamples(this.frames.slice(start, end));
  }
}

export function shiftedSpeech(speech: Speech, frames: number): Speech {
  const shift = ({ start, end }: Span): Span => ({ start: start + frames, end: end + frames });
  return { ...shift(speech), certain: shift(speech.certain) };
}
