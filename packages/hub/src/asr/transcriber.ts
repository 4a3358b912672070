import type { Transcript } from "#shared/protocol/transcript";
import type { Settings } from "#shared/settings/schema";
import type { Grammar } from "./grammar.js";
import type { FoundSpeech, Utterance } from "./utterance.js";

export interface DecodeOptions {
  /** Listen for these intents only. */
  intents?: readonly string[];
  /** Listen for these answers in the place of the sentences. Each is a list of phrases that mean the same. */
  choices?: string[][][];
  /** The audio is a recording of one command, so no pause in it ends the command. */
  isWhole?: boolean;
  /** The speech answers a question, so it may be a sentence that is only a wildcard. */
  isAnswer?: boolean;
  /** Write whatever is said, without the grammar. Only a neural engine can. */
  isOpen?: boolean;
  /** Give each word's phones as well, if the engine knows them. */
  withPhones?: boolean;
  /** Seek the sentence within other speech, and judge only its own stretch, if the engine can. */
  isEmbedded?: boolean;
  /** Search on for up to so many `hypotheses`, if the engine can. The result stays the same. */
  nbest?: number;
}

/** The port for speech engines: a model that has been loaded into one decoder. */
export interface Engine {
  transcriberFor(grammar: Grammar, settings: Settings): Promise<Transcriber>;
  /** The log odds that a moment of audio holds a wake phrase, if the engine hears well enough to be a check on that. */
  checkPhrase?(check: PhraseCheck): Promise<number>;
}

/** Transcribes speech that follows no grammar. */
export type OpenEngine = (samples: Int16Array, options?: Pick<DecodeOptions, "nbest">) => Promise<Transcript>;

export interface PhraseCheck {
  phrase: string;
  language: string;
  samples: Int16Array;
}

/** An engine that is set to one grammar. It keeps no state from one command to the next. */
export interface Transcriber {
  readonly grammar: Grammar;
  readonly settings: Settings;
  begin(utterance: Utterance, options: DecodeOptions): Transcription;
  close(): void;
}

/** The work on one command, whose audio may still be arriving. */
export interface Transcription {
  /** True if it writes the words of the command's speaker only, whoever else talks. */
  followsSpeaker?: boolean;
  /** More audio has come. An engine may do some of its work now, to have less to do at the end. */
  keepUp?(): Promise<void>;
  /**
   * The best sentence for this part of the utterance, or why there is none. Times count from the utterance's start.
   * The signal comes when the speaker goes on. A slow engine then throws, so as not to waste the time.
   */
  transcribe(speech: FoundSpeech, signal?: AbortSignal): Promise<Transcript>;
  /** The words of speech that is still going on. They are unchecked, and may yet change. */
  wordsSoFar(speech: FoundSpeech): Promise<string[]>;
  close?(): void;
}

export function thresholdFor(intent: string | undefined, settings: Settings): number {
  const own = Object.entries(settings["speech-to-text.intent-thresholds"]).find(([name]) => name === intent);
  return own?.[1] ?? settings["speech-to-text.threshold"];
}

/** Rounds down, so that no confidence reaches a threshold of 1. */
export function rounded(confidence: number): number {
  return Math.min(9999, Math.floor(confidence * 10_000)) / 10_000;
}
