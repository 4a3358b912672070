import { FRAME_SAMPLES } from "#shared/audio/pcm";
import { dynamicsOf, levelsOf } from "#shared/vad/level";

/** A clip's speech lies between its first and last 50 ms that are all within this many dB of its peak. */
const [SPEECH_RANGE, SUSTAINED_FRAMES] = [25, 5];

/** For each frame, whether it begins such 50 ms. */
function sustained(samples: Int16Array): boolean[] {
  const levels = levelsOf(samples);
  const least = dynamicsOf(levels).peak - SPEECH_RANGE;
  const starts = levels.slice(0, 1 - SUSTAINED_FRAMES);
  return starts.map((_, frame) => levels.slice(frame, frame + SUSTAINED_FRAMES).every((level) => level > least));
}

export function speechEnd(samples: Int16Array): number {
  return FRAME_SAMPLES * (sustained(samples).lastIndexOf(true) + SUSTAINED_FRAMES);
}

/** The speech, with 0.1 s on each side for its weak consonants, and the sample within that at which it ends. */
export function cutToSpeech(samples: Int16Array): { speech: Int16Array; end: number } {
  const edge = 10 * FRAME_SAMPLES;
  const [start, end] = [Math.max(0, FRAME_SAMPLES * sustained(samples).indexOf(true) - edge), speechEnd(samples)];
  return { speech: samples.subarray(start, end + edge), end: end - start };
}
