import { FRAMES_PER_SECOND } from "#shared/audio/pcm";
import type { HeardWord } from "#shared/protocol/transcript";
import type { AlignedPhone } from "#shared/sphinx/alignment";
import { weighEvidence } from "#shared/sphinx/evidence";
import { rounded } from "../../transcriber.js";
import { type SentenceEvidence, WORD_WEIGHTS } from "./confidence.js";
import type { DecodedWord } from "./search.js";

/**
 * Gives decoded words their confidences and times, and their phones if `phoneNames` is passed. `first` is the frame of
 * the utterance at which the decoded clip begins.
 */
export function heardWordsOf(
  decoded: DecodedWord[],
  evidence: SentenceEvidence,
  first: number,
  phoneNames?: string[],
): HeardWord[] {
  const seconds = (frame: number): number => (first + frame) / FRAMES_PER_SECOND;
  return decoded.map(({ word }, index) => {
    const [own, phones] = [evidence.words[index], evidence.phonesOfWords[index]];
    const describe = ({ phone, bounds, scoreGap, frames }: AlignedPhone): NonNullable<HeardWord["phones"]>[number] => {
      const confidence = rounded(weighEvidence({ ...own, scoreGap: scoreGap / frames }, WORD_WEIGHTS));
      const states = bounds.slice(1).map((end, at) => ({
        name: String(evidence.senones[bounds[at]]),
        start: seconds(bounds[at]),
        end: seconds(end),
        confidence,
      }));
      return {
        name: phoneNames?.[phone] ?? "",
        start: seconds(bounds[0]),
        end: seconds(bounds[0] + frames),
        confidence,
        states,
      };
    };
    const described = phones.map(describe);
    const times = { start: described[0].start, end: described[described.length - 1].end };
    return {
      word,
      ...times,
      confidence: rounded(weighEvidence(own, WORD_WEIGHTS)),
      ...(phoneNames && { phones: described }),
    };
  });
}
