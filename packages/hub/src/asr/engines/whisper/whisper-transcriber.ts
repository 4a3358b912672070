import { setImmediate as turn } from "node:timers/promises";
import { FRAMES_PER_SECOND } from "#shared/audio/pcm";
import { baseLanguage, type Language, languageFor } from "#shared/language/language";
import { Dictionary } from "#shared/language/pronunciation/dictionary";
import { rejected, type Transcript } from "#shared/protocol/transcript";
import type { Settings } from "#shared/settings/schema";
import { dereverberated } from "../../dereverberate.js";
import type { Grammar } from "../../grammar.js";
import type { Transcriber, Transcription } from "../../transcriber.js";
import { type FoundSpeech, shiftedSpeech, type Utterance } from "../../utterance.js";
import { BeamSearch, type Candidate } from "./beam-search.js";
import type { Rescored } from "./evidence.js";
import { GrammarCursor } from "./grammar-cursor.js";
import { Decoding, type WhisperNetwork } from "./network.js";
import { padded } from "./padding.js";
import { type Prompt, promptFor } from "./prompt.js";
import { rescored } from "./rescoring.js";
import { PhoneticIndex } from "./sound-alikes.js";
import { type SpelledState, spelledGraph } from "./spelled-graph.js";
import { otherSpellings } from "./spelling.js";
import { checkTeens } from "./teen-check.js";
import type { Tokenizer } from "./tokenizer.js";
import { numberWordsOf, UtteranceVerifier, type Verdict } from "./utterance-verifier.js";

/** The encoder gets at least this much audio. With less, Whisper often stops early or repeats itself. */
const LEAST_SECONDS = 4;
/** What a word is worth in the prompt. Whisper needs no help with numbers, and little with everyday words. */
const WORTH = { slot: 1, other: 0.6, number: 0, heard: 0.16 };
/** The token limit, which is above any real speaking rate. It stops a decoder that repeats itself. */
const [TOKENS_PER_SECOND, SPARE_TOKENS] = [8, 6];
/** A first result that is less sure than this may get a second search. */
const SURE = 0.9;
/** The confidence needed to accept the original audio after the dereverberated audio was rejected. */
const SURE_AT_SECOND_TRY = 0.7;

/** Transcribes with Whisper, constrained to one grammar. */
export class WhisperTranscriber implements Transcriber {
  private readonly language: Language;
  private readonly verifier: UtteranceVerifier;
  private readonly spellings: Map<string, string[]>;
  private readonly start: SpelledState;
  private readonly worth: Map<string, number>;
  private readonly prompt: Prompt;
  private sounds?: PhoneticIndex;

  constructor(
    private readonly network: WhisperNetwork,
    private readonly tokenizer: Tokenizer,
    readonly grammar: Grammar,
    readonly settings: Settings,
  ) {
    const language = languageFor(settings["language.code"]);
    this.language = language;
    this.verifier = new UtteranceVerifier(grammar, settings, tokenizer, network.training);
    this.spellings = otherSpellings(grammar.pronunciations, new Dictionary(grammar.model.dictionary), language);
    this.start = this.spell(new Map());
    const numbers = numberWordsOf(language);
    const slotWords = new Set(grammar.slotWords);
    const kindOf = (word: string): keyof typeof WORTH =>
      numbers.has(word) ? "number" : slotWords.has(word) ? "slot" : "other";
    this.worth = new Map(grammar.pronunciations.map(([word]) => [word, WORTH[kindOf(word)]]));
    this.prompt = this.promptWith(this.worth);
  }

  begin(utterance: Utterance): Transcription {
    const transcribe = async (speech: FoundSpeech, signal?: AbortSignal): Promise<Transcript> => {
      const verdict = await this.hear(utterance, speech, signal);
      return verdict?.transcript ?? rejected("too-long");
    };
    return {
      followsSpeaker: this.network.training === "adapted",
      transcribe,
      wordsSoFar: async (speech) => (await transcribe(speech)).words.map(({ word }) => word),
    };
  }

  /** Decodes and verifies some speech. Undefined if the speech is longer than the model can take. */
  async hear(utterance: Utterance, speech: FoundSpeech, signal?: AbortSignal): Promise<Verdict | undefined> {
    const heard = utterance.samplesIn(speech.withMargins);
    const cleaned = dereverberated(heard);
    const first = await this.decode(cleaned, speech, signal);
    const { rejection } = first?.transcript ?? {};
    if (cleaned === heard || !rejection || rejection === "negated" || !first?.sentence.length) return first;
    // Dereverberation can damage a word, so retry with the original audio. A retry could also add a false accept, so it
    // needs a high confidence.
    const second = await this.decode(heard, speech, signal);
    const isSure = second && !second.transcript.rejection && second.transcript.confidence >= SURE_AT_SECOND_TRY;
    return isSure ? second : first;
  }

  close(): void {}

  private async decode(samples: Int16Array, speech: FoundSpeech, signal?: AbortSignal): Promise<Verdict | undefined> {
    const cut = speech.withMargins;
    const audio = padded(samples, LEAST_SECONDS, this.network);
    if (!audio) return undefined;
    await turn(undefined, { signal });
    const encoded = await this.network.encode(audio);
    const newDecoding = (): Decoding => new Decoding(this.network, encoded, signal);
    const mostTokens = SPARE_TOKENS + Math.ceil((TOKENS_PER_SECOND * (speech.end - speech.start)) / FRAMES_PER_SECOND);
    const code = baseLanguage(this.settings["language.code"]);
    const search = async (prompt: Prompt, start: SpelledState): Promise<Verdict> => {
      const { tokenizer, verifier } = this;
      const beam = new BeamSearch(newDecoding(), tokenizer, shiftedSpeech(speech, -cut.start));
      const result = await beam.run(
        tokenizer.opening(code, prompt.tokens),
        GrammarCursor.from(start, this.language),
        mostTokens,
      );
      const contenders = verifier.contenders(result);
      const scores = await rescored(contenders, tokenizer.opening(code, []), newDecoding(), tokenizer);
      const withScores = <Kind extends Candidate>(candidate: Kind): Rescored<Kind> => ({
        ...candidate,
        unprompted: scores[contenders.indexOf(candidate)] ?? [],
      });
      const sentences = result.sentences.filter((sentence) => contenders.includes(sentence)).map(withScores);
      return verifier.decide(sentences, result.free && withScores(result.free), speech, cut.start);
    };
    const first = await search(this.prompt, this.start);
    const second = first.transcript.confidence < SURE ? this.secondPass(first) : undefined;
    const verdict = second ? await search(second.prompt, second.start) : first;
    return { ...verdict, transcript: await checkTeens(verdict.transcript, samples, cut.start, this.grammar) };
  }

  /**
   * The prompt and graph for a second search, if one could help. The first prompt cannot hold every name of a house,
   * and Whisper seldom writes a rare name unprompted. So names that sound like the first result are added.
   */
  private secondPass({ freeText, sentence }: Verdict): { prompt: Prompt; start: SpelledState } | undefined {
    this.sounds ??= new PhoneticIndex(this.grammar, this.language);
    const { hints, spellings } = this.sounds.alikesOf(freeText, (word) => this.prompt.words.has(word));
    const isUnprompted = (word: string): boolean => this.worth.get(word) === WORTH.slot && !this.prompt.words.has(word);
    const names = [...sentence, ...hints].filter(isUnprompted);
    if (names.length === 0 && spellings.size === 0) return undefined;
    const worth = new Map([
      ...freeText.map((word) => [word, WORTH.heard] as const),
      ...names.map((word) => [word, WORTH.slot] as const),
    ]);
    return { prompt: names.length > 0 ? this.promptWith(worth) : this.prompt, start: this.spell(spellings) };
  }

  private promptWith(worth: Map<string, number>): Prompt {
    const automata = this.grammar.intents.map(([, automaton]) => automaton);
    return promptFor(automata, worth, this.tokenizer, this.language);
  }

  private spell(more: Map<string, string[]>): SpelledState {
    const { courtesy } = this.language;
    // A device that spots the wake word itself may send it along.
    const before = [...courtesy.before, ...this.settings["wake-word.phrase"]];
    return spelledGraph(
      this.grammar.intents.map(([, automaton]) => automaton),
      (word) => [...(this.spellings.get(word) ?? []), ...(more.get(word) ?? [])],
      { ...courtesy, before },
    );
  }
}
