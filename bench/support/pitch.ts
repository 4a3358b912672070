import { SAMPLE_RATE } from "#shared/audio/pcm";
import { quantile } from "./report.js";

const WINDOW = 640;
const [SHORTEST_PERIOD, LONGEST_PERIOD] = [400, 70].map((hertz) => Math.round(SAMPLE_RATE / hertz));

/** The median pitch of a clip's loud stretches, in hertz, by autocorrelation. */
export function pitchOf(clip: Int16Array): number {
  const product = (start: number, lag: number): number =>
    clip.subarray(start, start + WINDOW - lag).reduce((sum, sample, at) => sum + sample * clip[start + at + lag], 0);
  const starts = Array.from({ length: Math.floor(clip.length / WINDOW) }, (_, index) => index * WINDOW);
  const loudest = Math.max(...starts.map((start) => product(start, 0)));
  const pitches = starts
    .filter((start) => product(start, 0) > loudest / 10)
    .map((start) => {
      const fits = Array.from({ length: LONGEST_PERIOD - SHORTEST_PERIOD }, (_, at) =>
        product(start, SHORTEST_PERIOD + at),
      );
      return SAMPLE_RATE / (SHORTEST_PERIOD + fits.indexOf(Math.max(...fits)));
    });
  return quantile(pitches, 0.5);
}
