import { dynamicsOf } from "#shared/listening/level";

/** Frames from `start` up to but not including `end`. */
export interface Span {
  start: number;
  end: number;
}

/** In dB. Speech is this far above the floor, and no further than this below the peak. */
const [ABOVE_FLOOR, BELOW_PEAK] = [8, 30];
/** A span is firm with so many frames within so many dB of the peak. */
const [FIRM_FRAMES, FIRM_RANGE] = [8, 15];
const LONGEST_GAP_FRAMES = 30;
/** Until it has heard a voice, the denoiser half believes in any clatter. So speech begins where it is this sure, this long. */
const [SURE_VOICE, SURE_FRAMES] = [0.998, 4];

/**
 * The stretches of a recording that stand out from its background. Those that are firm hold the speaker's voice;
 * the others are clicks, breaths or distant talk. `voice` is the denoiser's opinion of each frame, where it was used.
 */
export function speechSpans(levels: readonly number[], voice?: readonly number[]): (Span & { isFirm: boolean })[] {
  const voiced = voice ? levels.map((level, frame) => (voice[frame] >= 0.5 ? level : 0)) : levels;
  const { floor } = dynamicsOf(levels);
  const { peak } = dynamicsOf(voiced);
  const threshold = Math.max(floor + ABOVE_FLOOR, peak - BELOW_PEAK);
  const spans: (Span & { strongFrames: number })[] = [];
  for (const [frame, level] of voiced.entries()) {
    if (level < threshold) continue;
    if (frame - (spans.at(-1)?.end ?? Number.NEGATIVE_INFINITY) > LONGEST_GAP_FRAMES)
      spans.push({ start: frame, end: frame, strongFrames: 0 });
    const span = spans[spans.length - 1];
    span.end = frame + 1;
    if (level > peak - FIRM_RANGE) span.strongFrames++;
  }
  const isSure = ({ start, end }: Span): boolean =>
    !voice || voice.slice(start, end).filter((odds) => odds > SURE_VOICE).length >= SURE_FRAMES;
  const firstSure = spans.find(isSure)?.start ?? Number.POSITIVE_INFINITY;
  // A soft first word may stand a little apart from the rest.
  const isSpeech = ({ end }: Span): boolean => end + 2 * LONGEST_GAP_FRAMES > firstSure;
  return spans.map((span) => ({
    start: span.start,
    end: span.end,
    isFirm: span.strongFrames >= FIRM_FRAMES && isSpeech(span),
  }));
}
