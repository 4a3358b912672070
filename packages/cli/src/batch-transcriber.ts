import { anySpeechRecognizer, grammarRecognizer, type SpeechRecognizer } from "#hub/asr/commands-in";
import { countToSeek, type Extras, extrasOf } from "#hub/asr/nbest/extras";
import type { Lattice } from "#hub/asr/nbest/lattice";
import { decodeAudioFile } from "#shared/audio/audio-file";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { AudioError, EarshotError } from "#shared/base/errors";
import { type TranscriptionJson, transcriptionJson } from "#shared/protocol/transcription-json";
import type { Context } from "./context.js";

/** Transcribes audio files for the commands that take many of them. */
export interface BatchTranscriber {
  /** How many files the caller should submit at a time, to keep every decoder busy. */
  concurrency: number;
  /** A lattice is there only if it was asked for. */
  transcribe(file: Buffer): Promise<TranscriptionJson & { lattice?: Lattice }>;
  close(): Promise<void>;
}

/** The recognizer for the profile's sentences or, with `isOpen`, for any speech. */
export async function recognizerFor(context: Context, isOpen = false): Promise<SpeechRecognizer> {
  return isOpen
    ? anySpeechRecognizer(context.profile(), context.log)
    : grammarRecognizer(await context.train(), context.log);
}

/** Starts a transcriber that spreads files over the decoder pool. */
export async function batchTranscriber(
  context: Context,
  isOpen = false,
  wanted: Extras = {},
): Promise<BatchTranscriber> {
  const recognizer = await recognizerFor(context, isOpen);
  const nbest = countToSeek(wanted);
  if (nbest && recognizer.whyNoAlternatives) context.log.warn(recognizer.whyNoAlternatives);
  return {
    concurrency: 2 * recognizer.concurrency,
    async transcribe(file) {
      const samples = await decodeAudioFile(file);
      if (samples.length === 0) throw new AudioError("no audio: it has a header and no samples");
      const transcript = await recognizer.transcribe(samples, { nbest });
      if (transcript.rejection === "error") throw new EarshotError("the decoder failed on it");
      const seconds = samples.length / SAMPLE_RATE;
      return { ...transcriptionJson(transcript, seconds), ...extrasOf(transcript, seconds, wanted) };
    },
    close: () => recognizer.closeIfIdle(),
  };
}
