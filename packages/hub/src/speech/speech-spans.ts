/** Frames from `start` up to but not including `end`. */
export interface Span {
  start: number;
  end: number;
}

export interface Dynamics {
  /** The level of the background and of the loud parts of the speech, in dB. */
  floor: number;
  peak: number;
}
export const T = { above: 8, below: 30, weak: 15, gap: 30, least: 8, voice: 0.5, ...JSON.parse(process.env.T ?? "{}") };

/** Both leave out a few frames at the extreme, which may be a dropout or a click. */
export function dynamicsOf(levels: readonly number[]): Dynamics {
  const sorted = Float32Array.from(levels).sort();
  const extreme = Math.min(10, sorted.length >> 3);
  return { floor: sorted[Math.max(extreme, Math.floor(sorted.length / 10))], peak: sorted[sorted.length - 1 - extreme] };
}

/**
 * The stretches of a recording that hold the speaker's voice. Clicks, breaths and distant talk are left out.
 * `voice` is the denoiser's opinion of each frame, where it was used.
 */
export function speechSpans(levels: readonly number[], voice?: readonly number[]): Span[] {
  const voiced = voice ? levels.map((level, frame) => (voice[frame] >= T.voice ? level : 0)) : levels;
  const { floor } = dynamicsOf(levels);
  const { peak } = dynamicsOf(voiced);
  const threshold = Math.max(floor + T.above, peak - T.below);
  const spans: (Span & { strongFrames: number })[] = [];
  for (const [frame, level] of voiced.entries()) {
    if (level < threshold) continue;
    if (frame - (spans.at(-1)?.end ?? Number.NEGATIVE_INFINITY) > T.gap) spans.push({ start: frame, end: frame, strongFrames: 0 });
    const span = spans[spans.length - 1];
    span.end = frame + 1;
    if (level > peak - T.weak) span.strongFrames++;
  }
  return spans.filter(({ strongFrames }) => strongFrames >= T.least);
}
