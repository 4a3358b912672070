import { LEAST_LEVEL, LevelMeter } from "./level.js";

/**
 * The noise floor is the lowest level of the last three seconds, tracked as the minima of PARTS parts of PART_FRAMES.
 */
const PART_FRAMES = 25;
const PARTS = 12;
const SMOOTHING = 0.3;
const SPEECH_ABOVE_FLOOR = 8;
const QUIETEST_SPEECH = LEAST_LEVEL + 12;

/** A 10 ms frame of audio, with its level in dB and the voice activity decision. */
export interface VadFrame {
  samples: Int16Array;
  level: number;
  /** Whether the frame is louder than the background. Later stages tell speech from other sounds, such as a door. */
  isActive: boolean;
}

/**
 * An energy-based voice activity detector. Its noise floor adapts, so a steady noise like a fan soon counts as silence.
 */
export class VoiceActivity {
  private readonly meter = new LevelMeter();
  private readonly leastOfPart = new Float32Array(PARTS).fill(Number.POSITIVE_INFINITY);
  private smoothed?: number;
  private frames = 0;

  /**
   * `followsSilence` starts with a low noise floor, so that speech at the very start of the stream counts as active.
   */
  constructor(followsSilence = true) {
    if (followsSilence) this.leastOfPart[2] = QUIETEST_SPEECH;
  }

  push(samples: Int16Array): VadFrame {
    const level = this.meter.measure(samples);
    this.smoothed = level * SMOOTHING + (this.smoothed ?? level) * (1 - SMOOTHING);
    const part = Math.floor(this.frames / PART_FRAMES) % PARTS;
    const startsPart = this.frames++ % PART_FRAMES === 0;
    this.leastOfPart[part] = startsPart ? this.smoothed : Math.min(this.leastOfPart[part], this.smoothed);
    const threshold = Math.max(Math.min(...this.leastOfPart) + SPEECH_ABOVE_FLOOR, QUIETEST_SPEECH);
    return { samples, level, isActive: level > threshold };
  }
}
