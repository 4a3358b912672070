import { LEAST_LEVEL, LevelMeter } from "./level.js";

/** The floor is the quietest moment of the last three seconds, kept as the least level of each part. */
const PART_FRAMES = 25;
const PARTS = 12;
const SMOOTHING = 0.3;
const SPEECH_ABOVE_FLOOR = 8;
const QUIETEST_SPEECH = LEAST_LEVEL + 12;

export interface HeardFrame {
  samples: Int16Array;
  level: number;
  /** Louder than the background. It may also be a door or a dish: telling those apart is left to later stages. */
  isActive: boolean;
}

/** Marks the frames that stand out from a noise floor, which follows the room: a fan soon counts as silence. */
export class VoiceActivity {
  private readonly meter = new LevelMeter();
  private readonly leastOfPart = new Float32Array(PARTS).fill(Number.POSITIVE_INFINITY);
  private smoothed?: number;
  private frames = 0;

  /** A stream that may begin in the middle of a word is best taken to follow a short silence. */
  constructor(followsSilence = true) {
    if (followsSilence) this.leastOfPart[2] = QUIETEST_SPEECH;
  }

  push(samples: Int16Array): HeardFrame {
    const level = this.meter.measure(samples);
    this.smoothed = level * SMOOTHING + (this.smoothed ?? level) * (1 - SMOOTHING);
    const part = Math.floor(this.frames / PART_FRAMES) % PARTS;
    const startsPart = this.frames++ % PART_FRAMES === 0;
    this.leastOfPart[part] = startsPart ? this.smoothed : Math.min(this.leastOfPart[part], this.smoothed);
    const threshold = Math.max(Math.min(...this.leastOfPart) + SPEECH_ABOVE_FLOOR, QUIETEST_SPEECH);
    return { samples, level, isActive: level > threshold };
  }
}
