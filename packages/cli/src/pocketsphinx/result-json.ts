import { type HeardWord, heardText, type Stretch, type Transcript } from "#shared/protocol/transcript";

/** The beginning and duration in seconds, the probability, the text and the parts. */
interface Result {
  b: number;
  d: number;
  p: number;
  t: string;
  w?: Result[];
}

export type Detail = "word" | "phone" | "state";

function node({ name, start, end, confidence }: Stretch, parts?: Result[]): Result {
  const round = (value: number): number => Math.round(value * 1000) / 1000;
  return { b: round(start), d: round(end - start), p: round(confidence), t: name, w: parts };
}

/** PocketSphinx's result for the audio from `start` to `end`. A rejected one has no text and no words. */
export function resultJson(transcript: Transcript, start: number, end: number, detail: Detail): Result {
  const ofWord = ({ word, phones = [], ...heard }: HeardWord): Result => {
    const parts = phones.map((phone) =>
      node(phone, detail === "state" ? phone.states.map((state) => node(state)) : undefined),
    );
    return node({ ...heard, name: word }, detail === "word" ? undefined : parts);
  };
  const accepted = transcript.rejection ? { ...transcript, words: [] } : transcript;
  return node({ name: heardText(accepted), start, end, confidence: transcript.confidence }, accepted.words.map(ofWord));
}
