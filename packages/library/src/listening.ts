import { SAMPLE_RATE } from "#shared/audio/pcm";
import { segmentsOf } from "#shared/vad/segmenter";
import { keyPhrasesIn } from "#shared/wake/key-phrases";
import { type AudioStream, samplesIn } from "./audio.js";
import { type Options, resolveOptions } from "./options.js";

/** Times are seconds from the start of the stream. */
export interface SpeechSegment {
  start: number;
  end: number;
  samples: Int16Array;
}

export interface KeyPhrase {
  phrase: string;
  start: number;
  end: number;
  confidence: number;
}

/** Each stretch of speech in a stream. */
export async function* segmentSpeech(audio: AudioStream, options: Options = {}): AsyncGenerator<SpeechSegment> {
  for await (const item of segmentsOf(samplesIn(audio), resolveOptions(options).profile.settings)) {
    if (item.kind === "segment")
      yield { start: item.start, end: item.start + item.samples.length / SAMPLE_RATE, samples: item.samples };
  }
}

/** Each time that one of the phrases is said, alone or within a sentence. */
export async function* spotPhrases(
  audio: AudioStream,
  phrases: string[],
  options: Options = {},
): AsyncGenerator<KeyPhrase> {
  const { profile, log } = resolveOptions({
    ...options,
    settings: { ...options.settings, "wake-word.phrase": phrases },
  });
  for await (const { word, ...heard } of keyPhrasesIn(samplesIn(audio), profile, log)) yield { phrase: word, ...heard };
}
