import { FRAME_SAMPLES } from "../audio/pcm.js";

/** The level, in dB, that digital silence is given. Any real microphone is louder. */
export const LEAST_LEVEL = 6;

/** A second-order Butterworth high-pass at 200 Hz, for 16 kHz. */
const [GAIN, FEEDBACK_1, FEEDBACK_2] = [0.94598, 1.88903, -0.89487];

/**
 * Measures each frame's level after a high-pass that removes DC offset and hum. 0 dB is a sample value of 1, and 90 dB
 * is full scale.
 */
export class LevelMeter {
  private state = { in1: 0, in2: 0, out1: 0, out2: 0 };

  measure(frame: Int16Array): number {
    let { in1, in2, out1, out2 } = this.state;
    let energy = 0;
    for (let index = 0; index < frame.length; index++) {
      const out = GAIN * (frame[index] - 2 * in1 + in2) + FEEDBACK_1 * out1 + FEEDBACK_2 * out2;
      in2 = in1;
      in1 = frame[index];
      out2 = out1;
      out1 = out;
      energy += out * out;
    }
    // Without the rounding, silence would decay into denormal numbers, which are slow.
    this.state = { in1, in2, out1: Math.fround(out1), out2: Math.fround(out2) };
    return Math.max(LEAST_LEVEL, 10 * Math.log10(energy / frame.length));
  }
}

export function levelsOf(samples: Int16Array): number[] {
  const meter = new LevelMeter();
  return Array.from({ length: Math.floor(samples.length / FRAME_SAMPLES) }, (_, frame) =>
    meter.measure(samples.subarray(frame * FRAME_SAMPLES, (frame + 1) * FRAME_SAMPLES)),
  );
}

export interface Dynamics {
  /** The level of the background and of the loud parts of the speech. */
  floor: number;
  peak: number;
}

/**
 * Estimates the noise floor and the peak of a list of levels. A few outliers, such as dropouts and clicks, are ignored.
 */
export function dynamicsOf(levels: readonly number[]): Dynamics {
  const sorted = Float32Array.from(levels).sort();
  const extreme = Math.min(10, sorted.length >> 3);
  return {
    floor: sorted[Math.max(extreme, Math.floor(sorted.length / 10))],
    peak: sorted[sorted.length - 1 - extreme],
  };
}
