import { EchoCanceller } from "#shared/audio/echo-canceller";
import { FRAME_SAMPLES, Framer, joinSamples, SAMPLE_RATE, toSample } from "#shared/audio/pcm";
import { Resampler } from "#shared/audio/resampler";
import type { Sound } from "#shared/audio/sound";
import { VoiceActivity } from "#shared/vad/voice-activity";
import type { WakeDetector, WakeDetectors } from "#shared/wake/wake-detector";

/** The longest delay between passing a sound to the player and its echo reaching the microphone. */
const LAG_SAMPLES = 1.2 * SAMPLE_RATE;
/** Detections are suppressed for this long after the wake word occurs in the played sound. */
const SUPPRESSION_SAMPLES = 2.5 * SAMPLE_RATE;

interface Playing {
  sound: Sound;
  /** How many samples of the sound have been read. `unused` holds those that are resampled but not yet consumed. */
  position: number;
  resampler?: Resampler;
  unused: Int16Array;
  /** Microphone samples since the sound ended. */
  after: number;
  framer: Framer;
  activity: VoiceActivity;
  detector: WakeDetector;
}

/**
 * Keeps a satellite from reacting to its own playback. The played sound is read in step with the microphone, as the
 * reference for echo cancellation and to find where it contains the wake word.
 */
export class PlaybackSuppressor {
  private playing?: Playing;
  private canceller?: EchoCanceller;
  private suppressedSamples = 0;

  constructor(private readonly newDetector: WakeDetectors) {}

  /** Whether a wake word detected at this moment may have come from the satellite's speaker. */
  get suppressesWakeWord(): boolean {
    return this.suppressedSamples > 0;
  }

  start(sound: Sound): void {
    const resampler = sound.rate === SAMPLE_RATE ? undefined : new Resampler(sound.rate, SAMPLE_RATE);
    const detector = Object.assign(this.newDetector(), { sensitivity: 1 });
    const detection = { framer: new Framer(FRAME_SAMPLES), activity: new VoiceActivity(), detector };
    this.playing = { sound, position: 0, resampler, unused: new Int16Array(), after: 0, ...detection };
    this.canceller ??= new EchoCanceller();
    this.canceller.expectNewDelay();
  }

  /** Shortens the reference to the part that was played before an interruption. */
  cut(playedMs: number): void {
    if (!this.playing) return;
    const { samples, rate } = this.playing.sound;
    this.playing.sound = { samples: samples.subarray(0, Math.round((playedMs * rate) / 1000)), rate };
  }

  /** Returns the microphone audio without the echo. A few samples may be held back until the next call. */
  async push(samples: Int16Array): Promise<Int16Array> {
    const { playing, canceller } = this;
    this.suppressedSamples = Math.max(0, this.suppressedSamples - samples.length);
    if (!playing || !canceller) return samples;
    const reference = read(playing, samples.length);
    for (const frame of playing.framer.push(reference))
      if (await playing.detector.push(playing.activity.push(frame))) this.suppressedSamples = SUPPRESSION_SAMPLES;
    const cleaned = canceller.push(samples, reference);
    if (playing !== this.playing || playing.after < LAG_SAMPLES) return cleaned;
    [this.playing, this.canceller] = [undefined, undefined];
    return joinSamples([cleaned, canceller.flush()]);
  }
}

/** The next `count` samples of the echo reference, padded with silence after the sound's end. */
function read(playing: Playing, count: number): Int16Array {
  const { sound, resampler } = playing;
  while (playing.unused.length < count && playing.position < sound.samples.length) {
    const piece = sound.samples.subarray(playing.position, playing.position + sound.rate / 10);
    playing.position += piece.length;
    const converted = resampler ? Int16Array.from(resampler.push(Float32Array.from(piece)), toSample) : piece;
    playing.unused = joinSamples([playing.unused, converted]);
  }
  const reference = new Int16Array(count);
  reference.set(playing.unused.subarray(0, count));
  playing.after += Math.max(0, count - playing.unused.length);
  playing.unused = playing.unused.subarray(count);
  return reference;
}
