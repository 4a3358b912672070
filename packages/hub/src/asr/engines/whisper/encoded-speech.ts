import { setImmediate as turn } from "node:timers/promises";
import { FRAMES_PER_SECOND } from "#shared/audio/pcm";
import type { Tensor } from "#shared/models/runtime";
import { type FoundSpeech, shiftedSpeech } from "../../utterance.js";
import { BeamSearch, type Candidate, type SearchResult } from "./beam-search.js";
import type { GrammarCursor } from "./grammar-cursor.js";
import { Decoding, type WhisperNetwork } from "./network.js";
import { padded } from "./padding.js";
import { rescored } from "./rescoring.js";
import type { Tokenizer } from "./tokenizer.js";

/** The encoder gets at least this much audio. With less, Whisper often stops early or repeats itself. */
const LEAST_SECONDS = 4;
/** The token limit, which is above any real speaking rate. It stops a decoder that repeats itself. */
const [TOKENS_PER_SECOND, SPARE_TOKENS] = [8, 6];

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

  /** Without a cursor, the search follows no grammar. It is wider if more than the best sentence is wanted. */
  search(prompt: readonly number[], cursor?: GrammarCursor, nbest = 1): Promise<SearchResult> {
    const { speech } = this;
    const { tokenizer, language } = this.model;
    const mostTokens = SPARE_TOKENS + Math.ceil((TOKENS_PER_SECOND * (speech.end - speech.start)) / FRAMES_PER_SECOND);
    const beam = new BeamSearch(this.newDecoding(), tokenizer, shiftedSpeech(speech, -this.offset), nbest);
    return beam.run(tokenizer.opening(language, prompt), cursor, mostTokens);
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
