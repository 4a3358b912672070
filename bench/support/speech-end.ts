import { FRAME_SAMPLES } from "#shared/audio/pcm";
import { dynamicsOf, levelsOf } from "#shared/listening/level";

/** The speech is taken to end with its last 50 ms that are all within this many dB of its peak. */
const SPEECH_RANGE = 25;

export function speechEnd(samples: Int16Array): number {
  const levels = levelsOf(samples);
  const least = dynamicsOf(levels).peak - SPEECH_RANGE;
  return (
    FRAME_SAMPLES *
    (1 +
      levels.findLastIndex((_, frame) =>
        levels.slice(Math.max(0, frame - 4), frame + 1).every((level) => level > least),
      ))
  );
}
