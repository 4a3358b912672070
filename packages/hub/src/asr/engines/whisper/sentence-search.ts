import { type Language, languageFor } from "#shared/language/language";
import { verbalise } from "#shared/language/pronunciation/verbalise";
import type { Hypothesis } from "#shared/protocol/transcript";
import type { Settings } from "#shared/settings/schema";
import type { Grammar } from "../../grammar.js";
import type { Training } from "./adapter.js";
import type { Candidate } from "./beam-search.js";
import { candidateSteps } from "./candidate-steps.js";
import type { EncodedSpeech } from "./encoded-speech.js";
import type { Rescored } from "./evidence.js";
import { GrammarCursor } from "./grammar-cursor.js";
import { Misspellings } from "./misspellings.js";
import { type Prompt, promptFor } from "./prompt.js";
import { runnerUpAmong } from "./runner-up.js";
import { secondHearing } from "./second-hearing.js";
import { PhoneticIndex } from "./sound-alikes.js";
import { type SpelledState, spelledGraph } from "./spelled-graph.js";
import { lettersOf } from "./spelling.js";
import type { Tokenizer } from "./tokenizer.js";
import { numberWordsOf, UtteranceVerifier, type Verdict } from "./utterance-verifier.js";
import { writtenWords } from "./written-words.js";

/** What a word is worth in the prompt. Whisper needs no help with numbers, and little with everyday words. */
const WORTH = { slot: 1, other: 0.6, number: 0, heard: 0.16 };
/** A first result that is less sure than this may get a second search. */
const SURE = 0.9;

/** A sentence with a wildcard and more listed words than these is no chance match. */
const FEW_LISTED_WORDS = 4;

export interface SearchParts {
  settings: Settings;
  tokenizer: Tokenizer;
  training: Training;
  /** How else Whisper may write each word. */
  spellings: Map<string, string[]>;
}

export interface Hearing extends Verdict {
  /** The listed words of the best sentence, if that has a wildcard. */
  besideWildcards?: string[];
  /** Searches again, and more widely, for so many sentences. */
  hypotheses?(count: number): Promise<Hypothesis[]>;
}

/** Finds and verifies the best sentence of one grammar. */
export class SentenceSearch {
  private readonly language: Language;
  private readonly verifier: UtteranceVerifier;
  private readonly start: SpelledState;
  private readonly worth: Map<string, number>;
  private readonly prompt: Prompt;
  private readonly misspellings: Misspellings;
  private sounds?: PhoneticIndex;

  constructor(
    private readonly grammar: Grammar,
    private readonly parts: SearchParts,
  ) {
    this.language = languageFor(parts.settings["language.code"]);
    this.verifier = new UtteranceVerifier(grammar, parts.settings, parts.tokenizer, parts.training);
    this.misspellings = new Misspellings(grammar, this.language, parts.settings["wake-word.phrase"]);
    this.start = this.spell(new Map());
    const numbers = numberWordsOf(this.language);
    const slotWords = new Set(grammar.slotWords);
    // A prompt that had only one of two numbers to choose from would favour it.
    const kindOf = (word: string): keyof typeof WORTH =>
      grammar.isChoice ? "slot" : numbers.has(word) ? "number" : slotWords.has(word) ? "slot" : "other";
    this.worth = new Map(grammar.pronunciations.map(([word]) => [word, WORTH[kindOf(word)]]));
    for (const word of grammar.everydayWords ?? []) this.worth.set(word, 0);
    this.prompt = this.promptWith(this.worth);
  }

  async run(encoded: EncodedSpeech): Promise<Hearing> {
    const first = await this.search(encoded, this.prompt, this.start);
    const second = first.transcript.confidence < SURE ? this.secondPass(first) : undefined;
    const hearing = await secondHearing(
      encoded,
      second ? await this.search(encoded, second.prompt, second.start) : first,
      {
        language: this.language,
        tokenizer: this.parts.tokenizer,
        verifier: this.verifier,
        misspellings: this.misspellings,
        search: (speech, tokens = this.prompt.tokens) => this.search(speech, { ...this.prompt, tokens }, this.start),
      },
    );
    return hearing.transcript.rejection ? hearing : this.confirmed(encoded, hearing);
  }

  /**
   * Beside a wildcard, a few listed words fit any talk if Whisper copies them from its prompt. So it must also write
   * them without one. Of three or more, one may be misspelt.
   */
  private async confirmed(encoded: EncodedSpeech, hearing: Hearing): Promise<Hearing> {
    const listed = hearing.besideWildcards?.filter((word) => !this.language.articles.includes(word)) ?? [];
    if (listed.length === 0 || listed.length > FEW_LISTED_WORDS) return hearing;
    const { free } = await encoded.search([]);
    const unprompted = this.verifier.decide([], free && { ...free, unprompted: [] }, encoded.speech, encoded.offset);
    const { contractions, split } = this.language;
    const written = unprompted.freeText
      .flatMap(split)
      .flatMap((word) => word.split(/(?=')(?!'$)/))
      .flatMap((word) => verbalise(Object.hasOwn(contractions, word) ? contractions[word] : word, this.language))
      .map(lettersOf);
    const missing = listed.filter(
      (word) => !word.split(/(?=')(?!'$)/, 1).every((stem) => written.includes(lettersOf(stem))),
    );
    return missing.length > Number(listed.length > 2) ? unprompted : hearing;
  }

  private async search(encoded: EncodedSpeech, prompt: Prompt, start: SpelledState): Promise<Hearing> {
    const result = await encoded.search(prompt.tokens, GrammarCursor.from(start, this.language));
    const contenders = this.verifier.contenders(result);
    const scores = await encoded.rescore(contenders);
    const withScores = <Kind extends Candidate>(candidate: Kind): Rescored<Kind> => ({
      ...candidate,
      unprompted: scores[contenders.indexOf(candidate)] ?? [],
    });
    const sentences = result.sentences.filter((sentence) => contenders.includes(sentence)).map(withScores);
    const free = result.free && withScores(result.free);
    const verdict = this.verifier.decide(sentences, free, encoded.speech, encoded.offset);
    const hypotheses = async (count: number): Promise<Hypothesis[]> => {
      const wide = await encoded.search(prompt.tokens, GrammarCursor.from(start, this.language), count);
      const more = wide.sentences.slice(0, 2 * count);
      const unprompted = await encoded.rescore(more);
      const all = [...sentences, ...more.map((each, index) => ({ ...each, unprompted: unprompted[index] }))];
      const found = all.map((each) => candidateSteps(each, each.words, encoded));
      // A text outside the sentences is listed only if it is the result, as it is for some rejections.
      if (!result.free || verdict.transcript.alternatives) return found;
      const said = contenders.length > 0 && free ? free : result.free;
      return [candidateSteps(said, writtenWords(said, this.parts.tokenizer), encoded), ...found];
    };
    const runnerUp = runnerUpAmong(sentences, verdict, encoded, this.parts.training);
    const best = sentences.find(({ words }) => words.map(({ word }) => word).join() === verdict.sentence.join());
    const besideWildcards = best?.freeWords
      ? best.words.flatMap(({ word, isFree }) => (isFree ? [] : word))
      : undefined;
    const transcript = { ...verdict.transcript, ...(runnerUp && { runnerUp }) };
    return { ...verdict, transcript, hypotheses, besideWildcards };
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
    return promptFor(automata, worth, this.parts.tokenizer, this.language);
  }

  private spell(more: Map<string, string[]>): SpelledState {
    const { settings, spellings } = this.parts;
    const { courtesy } = this.language;
    // A device that spots the wake word itself may send it along.
    const before = [...courtesy.before, ...settings["wake-word.phrase"]];
    return spelledGraph(
      this.grammar.intents.map(([, automaton]) => automaton),
      (word) => [...(spellings.get(word) ?? []), ...(more.get(word) ?? [])],
      { ...courtesy, before },
    );
  }
}
