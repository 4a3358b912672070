import { WakeToneFilter } from "#shared/audio/cues";
import type { Profile } from "#shared/settings/profile";
import type { VadFrame } from "#shared/vad/voice-activity";
import { StopWord } from "#shared/wake/stop-word";
import type { Detection, WakeDetector, WakeDetectors } from "#shared/wake/wake-detector";
import type { WakeChecker } from "#shared/wake/wake-judge";
import type { Loudspeaker } from "./devices/loudspeaker.js";
import { PlaybackSuppressor } from "./playback-suppressor.js";

export interface AudioFrontEndOptions {
  profile: Profile;
  newDetector: WakeDetectors;
  checker: WakeChecker;
  loudspeaker: Loudspeaker;
  onStop(): void;
}

/**
 * A satellite's audio front end. It cancels the echo of playback, detects the wake word unless the satellite played
 * that word itself, and detects "stop" while a timer rings.
 */
export class AudioFrontEnd implements WakeDetector {
  sensitivity: number;
  private readonly detector: WakeDetector;
  private readonly stopWord: StopWord;
  private readonly playbackSuppressor: PlaybackSuppressor;
  private toneFilter?: WakeToneFilter;
  private ringingUntil = 0;

  constructor(private readonly options: AudioFrontEndOptions) {
    const { profile, newDetector, checker, loudspeaker } = options;
    // Do not ask the hub to verify a wake word that came from the satellite's own speaker.
    const guarded: WakeChecker = {
      check: async (phrase, samples) =>
        this.playbackSuppressor.suppressesWakeWord ? undefined : checker.check(phrase, samples),
    };
    this.detector = newDetector(guarded);
    this.sensitivity = this.detector.sensitivity;
    this.stopWord = new StopWord(profile, checker);
    this.playbackSuppressor = new PlaybackSuppressor(newDetector);
    loudspeaker
      .on("start", (sound) => this.playbackSuppressor.start(sound))
      .on("cut", (ms) => this.playbackSuppressor.cut(ms));
  }

  /** Removes the echo of playback, and the wake tone, from microphone audio. */
  async cancelEcho(samples: Int16Array): Promise<Int16Array> {
    const cleaned = await this.playbackSuppressor.push(samples);
    return this.toneFilter?.push(cleaned) ?? cleaned;
  }

  expectWakeTone(): void {
    this.toneFilter = new WakeToneFilter();
  }

  /** Listens for "stop" for this many seconds. Zero stops listening. */
  expectStop(seconds: number): void {
    this.ringingUntil = seconds > 0 ? performance.now() + 1000 * seconds : 0;
  }

  async push(frame: VadFrame): Promise<Detection | undefined> {
    const stop = this.stopWord.push(frame, this.ringingUntil > 0 && performance.now() < this.ringingUntil);
    if (stop && (await stop)) this.options.onStop();
    this.detector.sensitivity = this.sensitivity;
    const detection = await this.detector.push(frame);
    return this.playbackSuppressor.suppressesWakeWord ? undefined : detection;
  }

  async end(): Promise<Detection | undefined> {
    const detection = await this.detector.end();
    return this.playbackSuppressor.suppressesWakeWord ? undefined : detection;
  }
}
