import { heardText, type RejectionReason, type Transcript } from "./transcript.js";

export interface TranscriptionJson {
  text: string;
  likelihood: number;
  transcribe_seconds: number;
  wav_seconds: number;
  tokens: { token: string; start_time: number; end_time: number; likelihood: number }[];
  alternatives?: Transcript["alternatives"];
  rejected?: { reason: RejectionReason; text: string };
}

/** A transcript as voice2json prints it. A rejected one has no text, so that nothing down the pipe acts on it. */
export function transcriptionJson(transcript: Transcript, audioSeconds: number): TranscriptionJson {
  const { words, confidence, rejection, seconds } = transcript;
  const tokens = words.map(({ word, start, end, confidence }) => ({
    token: word,
    start_time: start,
    end_time: end,
    likelihood: confidence,
  }));
  return {
    text: rejection ? "" : heardText(transcript),
    likelihood: confidence,
    transcribe_seconds: seconds,
    wav_seconds: audioSeconds,
    tokens: rejection ? [] : tokens,
    rejected: rejection && { reason: rejection, text: heardText(transcript) },
  };
}
