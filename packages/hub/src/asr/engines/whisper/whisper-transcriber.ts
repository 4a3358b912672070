import { baseLanguage, languageFor } from "#shared/language/language";
import { Dictionary } from "#shared/language/pronunciation/dictionary";
import { type Hypothesis, rejected, type Transcript } from "#shared/protocol/transcript";
import type { Settings } from "#shared/settings/schema";
import { dereverberated } from "../../dereverberate.js";
import type { Grammar } from "../../grammar.js";
import { withHypotheses } from "../../nbest/hypotheses.js";
import { type DecodeOptions, rounded, type Transcriber, type Transcription } from "../../transcriber.js";
import type { FoundSpeech, Utterance } from "../../utterance.js";
import { hasSentences, literalPart, wildcardPart } from "../../wildcard-grammar.js";
import { candidateSteps } from "./candidate-steps.js";
import { EncodedSpeech, type Model } from "./encoded-speech.js";
import type { WhisperNetwork } from "./network.js";
import { type Hearing, SentenceSearch } from "./sentence-search.js";
import { otherSpellings } from "./spelling.js";
import { checkTeens } from "./teen-check.js";
import type { Tokenizer } from "./tokenizer.js";
import { timedWords, writtenWords } from "./written-words.js";

/** The confidence needed to accept the original audio after the dereverberated audio was rejected. */
const SURE_AT_SECOND_TRY = 0.7;

/** Transcribes with Whisper, constrained to one grammar unless open speech is asked for. */
export class WhisperTranscriber implements Transcriber {
  private readonly model: Model;
  /** They are tried in order, so a sentence without a wildcard wins over one that has one. */
  private readonly searches: Record<"command" | "answer", SentenceSearch[]>;

  constructor(
    network: WhisperNetwork,
    tokenizer: Tokenizer,
    readonly grammar: Grammar,
    readonly settings: Settings,
  ) {
    const code = settings["language.code"];
    this.model = { network, tokenizer, language: baseLanguage(code) };
    const spellings = otherSpellings(
      grammar.pronunciations,
      new Dictionary(grammar.model.dictionary),
      languageFor(code),
    );
    const [literal, command, answer] = [
      literalPart(grammar),
      wildcardPart(grammar, false),
      wildcardPart(grammar, true),
    ].map((part) =>
      hasSentences(part)
        ? [new SentenceSearch(part, { settings, tokenizer, spellings, training: network.training })]
        : [],
    );
    this.searches = { command: [...literal, ...command], answer: [...literal, ...answer] };
  }

  begin(utterance: Utterance, { isOpen, isAnswer, nbest }: DecodeOptions = {}): Transcription {
    const transcribe = async (speech: FoundSpeech, signal?: AbortSignal): Promise<Transcript> => {
      const hearing = await (isOpen
        ? this.hearAnything(utterance, speech, signal)
        : this.hear(utterance, speech, signal, isAnswer));
      if (!hearing) return rejected("too-long");
      const { transcript, hypotheses } = hearing;
      return nbest && hypotheses ? withHypotheses(transcript, await hypotheses(nbest), nbest) : transcript;
    };
    return {
      followsSpeaker: this.model.network.training === "adapted",
      transcribe,
      wordsSoFar: async (speech) => (await transcribe(speech)).words.map(({ word }) => word),
    };
  }

  /** Decodes and verifies some speech. Undefined if the speech is longer than the model can take. */
  async hear(
    utterance: Utterance,
    speech: FoundSpeech,
    signal?: AbortSignal,
    isAnswer = false,
  ): Promise<Hearing | undefined> {
    const searches = this.searches[isAnswer ? "answer" : "command"];
    const heard = utterance.samplesIn(speech.withMargins);
    const cleaned = dereverberated(heard);
    const first = await this.decode(cleaned, speech, searches, signal);
    const { rejection } = first?.transcript ?? {};
    if (cleaned === heard || !rejection || rejection === "negated" || !first?.sentence.length) return first;
    // Dereverberation can damage a word, so retry with the original audio. A retry could also add a false accept, so it
    // needs a high confidence.
    const second = await this.decode(heard, speech, searches, signal);
    const isSure = second && !second.transcript.rejection && second.transcript.confidence >= SURE_AT_SECOND_TRY;
    return isSure ? second : first;
  }

  close(): void {}

  private async decode(
    samples: Int16Array,
    speech: FoundSpeech,
    searches: SentenceSearch[],
    signal?: AbortSignal,
  ): Promise<Hearing | undefined> {
    const encoded = await EncodedSpeech.of(samples, speech, this.model, signal);
    if (!encoded) return undefined;
    let refusal: Hearing | undefined;
    for (const search of searches) {
      const verdict = await search.run(encoded);
      const transcript = await checkTeens(verdict.transcript, samples, encoded.offset, this.grammar);
      if (!transcript.rejection) return { ...verdict, transcript };
      refusal ??= { ...verdict, transcript };
    }
    return refusal ?? { transcript: rejected("no-match"), sentence: [], freeText: [] };
  }

  /** Open speech. Its confidence is the mean of its words'. */
  private async hearAnything(
    utterance: Utterance,
    speech: FoundSpeech,
    signal?: AbortSignal,
  ): Promise<Pick<Hearing, "transcript" | "hypotheses"> | undefined> {
    const samples = dereverberated(utterance.samplesIn(speech.withMargins));
    const encoded = await EncodedSpeech.of(samples, speech, this.model, signal);
    if (!encoded) return undefined;
    const { free } = await encoded.search([]);
    const words = free ? timedWords(writtenWords(free, this.model.tokenizer), free, speech, encoded.offset) : [];
    if (!free || words.length === 0) return { transcript: rejected("no-speech") };
    const total = words.reduce((sum, { confidence }) => sum + confidence, 0);
    const hypotheses = async (count: number): Promise<Hypothesis[]> =>
      [free, ...(await encoded.search([], undefined, count)).freeTexts].map((each) =>
        candidateSteps(each, writtenWords(each, this.model.tokenizer), encoded),
      );
    return { transcript: { words, confidence: rounded(total / words.length), seconds: 0 }, hypotheses };
  }
}
