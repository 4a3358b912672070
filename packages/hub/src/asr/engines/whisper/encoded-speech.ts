import { setImmediate as turn } from "node:timers/promises";
import { FRAMES_PER_SECOND } from "#shared/audio/pcm";
import { languageFor } from "#shared/language/language";
import type { Tensor } from "#shared/models/runtime";
import { type FoundSpeech, shiftedSpeech } from "../../utterance.js";
import { BeamSearch, type Candidate, type SearchResult } from "./beam-search.js";
import type { GrammarCursor } from "./grammar-cursor.js";
import { Decoding, type WhisperNetwork } from "./network.js";
import { padded } from "./padding.js";
import { PatientDecoding } from "./patient-decoding.js";
import { rescored } from "./rescoring.js";
import type { Tokenizer } from "./tokenizer.js";

/** The encoder gets at least this much audio. With less, Whisper often stops early or repeats itself. */
const LEAST_SECONDS = 4;
/**
 * The token limit, which is above any real speaking rate. It stops a decoder that repeats itself. Whisper has whole
 * words for the language that it knows best, syllables for some scripts, and only letters or bytes for the rest.
 */
const TOKENS_PER_SECOND = { words: 8, syllables: 14, letters: 40 };
const SCRIPTS_IN_SYLLABLES = ["Latn", "Cyrl", "Hans", "Hant", "Jpan", "Kore"];
const SPARE_TOKENS = 6;
/** The decoder has no more positions than these, for the prompt and the text together. */
const MOST_POSITIONS = 448;
/** The frames after the last word that its echo and breath can take. */
const FADING_FRAMES = 50;

export interface Model {
  network: WhisperNetwork;
  tokenizer: Tokenizer;
  /** Whisper's code for the language. */
  language: string;
}

/** Speech that has passed the encoder. Any number of searches can run on it. */
export class EncodedSpeech {
  private constructor(
    private readonly model: Model,
    private readonly encoded: Record<string, Tensor>,
    readonly speech: FoundSpeech,
    private readonly signal?: AbortSignal,
  ) {}

  /** The samples are those of the speech with its margins. Undefined if they are more than the model can take. */
  static async of(
    samples: Int16Array,
    speech: FoundSpeech,
    model: Model,
    signal?: AbortSignal,
  ): Promise<EncodedSpeech | undefined> {
    const audio = padded(samples, LEAST_SECONDS, model.network);
    if (!audio) return undefined;
    await turn(undefined, { signal });
    return new EncodedSpeech(model, await model.network.encode(audio), speech, signal);
  }

  /** The frame of the utterance at which the encoder's audio began. */
  get offset(): number {
    return this.speech.withMargins.start;
  }

  /** The same speech, with what follows the command taken as part of it and not as other talk, if anything does. */
  withoutOtherTalk(): EncodedSpeech | undefined {
    const { speech } = this;
    const certain = { ...speech.certain, end: speech.end - FADING_FRAMES };
    if (certain.end <= speech.certain.end) return undefined;
    return new EncodedSpeech(this.model, this.encoded, { ...speech, certain }, this.signal);
  }

  /** Without a cursor, the search follows no grammar. It is wider if more than the best sentence is wanted. */
  search(prompt: readonly number[], cursor?: GrammarCursor, nbest = 1): Promise<SearchResult> {
    const { speech } = this;
    const { tokenizer, language } = this.model;
    const { isWellSpelled, script } = languageFor(language);
    const rate =
      TOKENS_PER_SECOND[isWellSpelled ? "words" : SCRIPTS_IN_SYLLABLES.includes(script) ? "syllables" : "letters"];
    const mostTokens = SPARE_TOKENS + Math.ceil((rate * (speech.end - speech.start)) / FRAMES_PER_SECOND);
    const opening = tokenizer.opening(language, prompt.slice(-MOST_POSITIONS / 2));
    const decoding = isWellSpelled
      ? this.newDecoding()
      : new PatientDecoding(this.model.network, this.encoded, tokenizer.end, this.signal);
    const beam = new BeamSearch(decoding, tokenizer, shiftedSpeech(speech, -this.offset), nbest);
    return beam.run(opening, cursor, Math.min(mostTokens, MOST_POSITIONS - opening.length - 1));
  }

  /** The scores of the candidates' tokens when there is no prompt. */
  rescore(candidates: readonly Candidate[]): Promise<number[][]> {
    const { tokenizer, language } = this.model;
    return rescored(candidates, tokenizer.opening(language, []), this.newDecoding(), tokenizer);
  }

  private newDecoding(): Decoding {
    return new Decoding(this.model.network, this.encoded, this.signal);
  }
}
