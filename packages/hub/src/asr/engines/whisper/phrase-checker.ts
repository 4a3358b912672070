import { SAMPLE_RATE } from "#shared/audio/pcm";
import { heardWords } from "#shared/language/words";
import type { PhraseCheck } from "../../transcriber.js";
import { Decoding, type WhisperNetwork } from "./network.js";
import { padded } from "./padding.js";
import { forcedScore, phraseScores } from "./phrase-scores.js";
import type { Tokenizer } from "./tokenizer.js";

const LEAST_SECONDS = 3;
/** In nats. No phrase gets more credit for being rare than one with this log probability. */
const LEAST_PRIOR = -26;
const NO_CALL = -10;
const MOST_KEPT_PRIORS = 100;
const NOISE = Int16Array.from({ length: SAMPLE_RATE }, (_, at) => 1e7 * Math.sin(at * at));

/** Log probabilities of the phrase. */
export interface PhraseEvidence {
  plain: number;
  prompted: number;
  /** Without any speech. Whisper is slow to write rare words, even where they are clearly said. */
  prior: number;
}

/** Fitted by `npm run bench:fit`. The bias is lower than fitted, for under one false wake an hour in the fitting talk. */
const WEIGHTS = {
  stock: { plain: 0.501, prompted: 0.126, prior: 0, bias: 3.3 },
  adapted: { plain: 0.572, prompted: 0.171, prior: -0.403, bias: -0.8 },
};

/** The wake word's second stage. */
export class PhraseChecker {
  private readonly priors = new Map<string, number>();

  constructor(
    private readonly network: WhisperNetwork,
    private readonly tokenizer: Tokenizer,
  ) {}

  /** The log odds that the audio holds the phrase. */
  async oddsOf(check: PhraseCheck): Promise<number> {
    const [evidence, weights] = [await this.evidenceOf(check), WEIGHTS[this.network.training]];
    if (!evidence) return NO_CALL;
    const { plain, prompted, prior } = evidence;
    return weights.plain * plain + weights.prompted * prompted + weights.prior * prior + weights.bias;
  }

  /** There is none if the audio is too long, or the phrase has no words. */
  async evidenceOf(check: PhraseCheck): Promise<PhraseEvidence | undefined> {
    const decoding = heardWords(check.phrase).length > 0 ? await this.decodingOf(check.samples) : undefined;
    return decoding && { ...(await phraseScores(check, decoding, this.tokenizer)), prior: await this.priorOf(check) };
  }

  private async priorOf(check: PhraseCheck): Promise<number> {
    const key = `${check.language} ${check.phrase}`;
    const noise = this.priors.has(key) ? undefined : await this.decodingOf(NOISE);
    const prior = noise ? await forcedScore(check, noise, this.tokenizer) : (this.priors.get(key) ?? 0);
    if (this.priors.size >= MOST_KEPT_PRIORS) this.priors.clear();
    this.priors.set(key, prior);
    return Math.max(LEAST_PRIOR, prior);
  }

  private async decodingOf(samples: Int16Array): Promise<Decoding | undefined> {
    const audio = padded(samples, LEAST_SECONDS, this.network);
    return audio && new Decoding(this.network, await this.network.encode(audio));
  }
}
