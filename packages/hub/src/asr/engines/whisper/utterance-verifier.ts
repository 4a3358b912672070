import { type Language, languageFor } from "#shared/language/language";
import { verbalise } from "#shared/language/pronunciation/verbalise";
import { heardWords, joinWords } from "#shared/language/words";
import type { RejectionReason, Transcript } from "#shared/protocol/transcript";
import type { Settings } from "#shared/settings/schema";
import { WILDCARD } from "../../../sentences/graph.js";
import { canGoOn, type Grammar, intentOf, meaningOf } from "../../grammar.js";
import { rounded, thresholdFor } from "../../transcriber.js";
import type { Speech } from "../../utterance.js";
import type { Training } from "./adapter.js";
import type { Candidate, SearchResult, Sentence } from "./beam-search.js";
import { confidenceOf, type Evidence, evidenceOf, leadOf, marginOf, type Rescored, sum } from "./evidence.js";
import type { WordSpan } from "./grammar-cursor.js";
import { ONE_VOWEL, phoneticDistance, phoneticKey } from "./sounds.js";
import { lettersOf } from "./spelling.js";
import { isPivot, stretchesOf } from "./stretches.js";
import type { Tokenizer } from "./tokenizer.js";
import { timedWords, writtenWords } from "./written-words.js";

const MOST_COMPETITORS = 2;
const MOST_DISTANCE = 6;
/** An extra word was surely said if it has this probability, and the free text leads by this many nats. */
const [CLEAR_ODDS, CLEAR_LEAD] = [0.6, 4];

/** A command was cut short if a text that goes on with "and" or the like is within so many nats of the sentence. */
const CUT_SHORT_GAP = 2;

/** Limits for rejecting a short sentence that sounds unlike the free text. Noise and talk mostly give such a match. */
const UNLIKE = { words: 5, distance: 5, doubt: 8 };

/** A transcript, with the hypotheses and features behind it. */
export interface Verdict {
  transcript: Transcript;
  /** The words of the best sentence, and those of the best text outside the sentences. Either may be empty. */
  sentence: string[];
  freeText: string[];
  /** The words of the free text that Whisper was sure of. */
  clearWords?: string[];
  /** The words of an accepted sentence that Whisper would hardly write without the prompt. */
  doubtfulWords?: string[];
  /** Undefined if no sentence fits, or if a rule rejected the sentence before its confidence was computed. */
  evidence?: Evidence;
}

interface Comparison {
  distance: number;
  /** The written words that may not be the sentence's. */
  differing: WordSpan[];
  /** Those for which the sentence has no room. They were said, however unsure Whisper is of their spelling. */
  surplus: WordSpan[];
}

/** Accepts or rejects the best sentence, by comparing it with its competitors and with the free text. */
export class UtteranceVerifier {
  private readonly language: Language;
  /** Articles and hesitations. They do not change the meaning, and Whisper often confuses them. */
  private readonly harmless: Set<string>;
  private readonly numberWords: Set<string>;

  constructor(
    private readonly grammar: Grammar,
    private readonly settings: Settings,
    private readonly tokenizer: Tokenizer,
    private readonly training: Training,
  ) {
    const language = languageFor(settings["language.code"]);
    this.language = language;
    this.harmless = new Set([...language.articles, ...language.courtesy.hesitations]);
    this.numberWords = numberWordsOf(language);
  }

  /** The hypotheses to rescore without a prompt: the best sentence, the best of other meanings, and the free text. */
  contenders({ sentences, free }: SearchResult): Candidate[] {
    const meanings = sentences.map((each) => meaningOf(this.grammar, patternOf(each), this.language));
    const distinct = sentences.filter((_, index) => meanings.indexOf(meanings[index]) === index);
    return distinct.length > 0 ? [...distinct.slice(0, 1 + MOST_COMPETITORS), ...(free ? [free] : [])] : [];
  }

  /** `offset` is the frame of the utterance at which the encoder's audio began. */
  decide(sentences: Rescored<Sentence>[], free: Rescored | undefined, speech: Speech, offset: number): Verdict {
    const written = free ? writtenWords(free, this.tokenizer) : [];
    const clear = written.filter(
      ({ first, last }) =>
        Math.exp(sum(free?.tokens.slice(first, last + 1).map(({ score }) => score) ?? [])) > CLEAR_ODDS,
    );
    return { ...this.judge(sentences, free, written, speech, offset), clearWords: clear.map(({ word }) => word) };
  }

  private judge(
    sentences: Rescored<Sentence>[],
    free: Rescored | undefined,
    written: WordSpan[],
    speech: Speech,
    offset: number,
  ): Verdict {
    const freeText = written.map(({ word }) => word);
    const [best, ...competitors] = sentences.toSorted((a, b) => marginOf(b, a));
    const sentence = best?.words.map(({ word }) => word) ?? [];
    const { distance, differing, surplus } = this.compare(written, sentence);
    const extraWords = differing.filter(({ word }) => this.isExtraWord(word, best));
    const asSaid = (confidence: number): Transcript => ({
      words: free ? timedWords(written, free, speech, offset) : [],
      confidence,
      rejection: this.reasonFor(extraWords),
      seconds: 0,
    });
    if (!best || (free && this.overrules(free, extraWords, surplus, best)))
      return { transcript: asSaid(0), sentence, freeText };

    const goesOn = !best.freeWords && this.goesOn(freeText, sentence);
    if (goesOn && free && free.score > best.score - CUT_SHORT_GAP) return { transcript: asSaid(0), sentence, freeText };
    const evidence = evidenceOf({ best, competitors, free, distance, goesOn }, speech);
    const isUnlike = sentence.length <= UNLIKE.words && evidence.distance >= UNLIKE.distance;
    if (isUnlike && free && (leadOf(free, best) > CLEAR_LEAD || evidence.wordDoubt > UNLIKE.doubt))
      return { transcript: asSaid(0), sentence, freeText };
    const confidence = rounded(confidenceOf(evidence, this.training));
    const alternatives = [best, ...competitors].map((each) => ({
      text: joinWords(each.words.map(({ word }) => word)),
      likelihood: rounded(confidence * Math.exp(marginOf(each, best))),
    }));
    const transcript: Transcript = {
      words: timedWords(best.words, best, speech, offset),
      confidence,
      alternatives,
      seconds: 0,
    };
    if (confidence >= thresholdFor(intentOf(this.grammar, patternOf(best)), this.settings))
      return { transcript, sentence, freeText, evidence, doubtfulWords: doubtfulWordsOf(best) };
    const isOtherLikelier = free && extraWords.length > 0 && leadOf(free, best) > 0;
    const refusal = isOtherLikelier ? asSaid(confidence) : { ...transcript, rejection: "low-confidence" as const };
    return { transcript: refusal, sentence, freeText, evidence };
  }

  /**
   * How far the free text is from the sentence, and the words that may be the reason. Where Whisper spells badly, small
   * slips add up over a sentence, so each stretch is judged on its own.
   */
  private compare(written: WordSpan[], sentence: string[]): Comparison {
    const freeText = written.map(({ word }) => word);
    if (this.language.isWellSpelled) {
      const distance = this.distanceBetween(freeText, sentence);
      return { distance, differing: distance <= ONE_VOWEL ? [] : written, surplus: [] };
    }
    const stretches = stretchesOf(freeText, sentence, this.language);
    const differs = (word: string, at: number): boolean =>
      stretches.some(
        (each) => each.written.includes(at) && each.distance > (isPivot(word, this.language) ? 0 : ONE_VOWEL),
      );
    return {
      distance: Math.min(MOST_DISTANCE, Math.max(0, ...stretches.map(({ distance }) => distance))),
      differing: written.filter(({ word }, at) => differs(word, at)),
      surplus: stretches.flatMap((each) => (each.hasSurplus ? each.written.map((at) => written[at]) : [])),
    };
  }

  /** The phonetic distance between two texts. For example, "wall not" and "walnut" differ by one vowel. */
  private distanceBetween(...texts: [string[], string[]]): number {
    const [one, other] = texts.map((words) =>
      phoneticKey(
        words.flatMap((word) => verbalise(word, this.language)),
        this.language,
      ),
    );
    return Math.min(MOST_DISTANCE, phoneticDistance(one, other, MOST_DISTANCE));
  }

  /** Whether the free text continues past the sentence with a word that the grammar allows there. */
  private goesOn(freeText: string[], sentence: string[]): boolean {
    const last = sentence[sentence.length - 1];
    const times = sentence.filter((word) => word === last).length;
    const places = [...freeText.keys()].filter((at) => freeText[at] === last);
    const next = freeText[places[times - 1] + 1];
    return next !== undefined && canGoOn(this.grammar, [...sentence, next]);
  }

  /** Whether a word of the free text is missing from the sentence, allowing for other spellings and short endings. */
  private isExtraWord(written: string, sentence: Sentence | undefined): boolean {
    const own = sentence ? [...sentence.words, ...writtenWords(sentence, this.tokenizer)].map(({ word }) => word) : [];
    const letters = new Set(own.map(lettersOf));
    const isKnown = (word: string): boolean => {
      const bare = lettersOf(word);
      const stems = [bare, `${bare}s`, `${bare}d`, bare.replace(/(s|e?d)$/, "")];
      return (
        this.harmless.has(word) ||
        (this.language.pivots.test(word) ? own.includes(word) : stems.some((stem) => letters.has(stem)))
      );
    };
    return (
      !isKnown(written) &&
      !this.language
        .split(written)
        .flatMap((word) => verbalise(word, this.language))
        .every(isKnown)
    );
  }

  /**
   * Whether the free text has a clearly spoken word that the sentence lacks, which rejects it at any confidence. For a
   * negation, a question word or another number, the free text only has to be the likelier one.
   */
  private overrules(free: Rescored, extraWords: WordSpan[], surplus: WordSpan[], best: Rescored<Sentence>): boolean {
    const lead = leadOf(free, best);
    return extraWords.some((extra) => {
      const { word, first, last } = extra;
      const scores = [
        ...free.tokens.slice(first, last + 1).map(({ score }) => score),
        ...free.unprompted.slice(first, last + 1),
      ];
      const isClear = surplus.includes(extra) || Math.exp(sum(scores) / 2) > CLEAR_ODDS;
      return this.isPivot(word, best) ? lead > 0 : lead > CLEAR_LEAD && isClear;
    });
  }

  /**
   * Whether an extra word changes the meaning. The sentence's own number with a misspelt unit, as in "20x", does not.
   */
  private isPivot(word: string, best: Sentence): boolean {
    const digits = /\d+/.exec(word)?.[0];
    if (digits) return !/^\d+\p{L}+$/u.test(word) || this.isExtraWord(digits, best);
    // Many languages negate with an ending, which a sentence that stops early would pass off as other talk.
    const isLongerLast =
      !this.language.isWellSpelled && lettersOf(word).startsWith(lettersOf(best.words.at(-1)?.word ?? word));
    return isLongerLast || this.language.pivots.test(word) || this.numberWords.has(word);
  }

  private reasonFor(extraWords: WordSpan[]): RejectionReason {
    const negations = this.language.negations.map(([words]) => heardWords(words).at(-1));
    return extraWords.some(({ word }) => negations.includes(word)) ? "negated" : "no-match";
  }
}

function doubtfulWordsOf({ words, unprompted }: Rescored<Sentence>): string[] {
  const isDoubtful = ({ first, last }: WordSpan): boolean => -sum(unprompted.slice(first, last + 1)) > UNLIKE.doubt;
  return words.filter((each) => !each.isFree && isDoubtful(each)).map(({ word }) => word);
}

/** The words of a sentence as the grammar has them, with one symbol for each run of free words. */
function patternOf({ words }: Sentence): string[] {
  return words.flatMap(({ word, isFree }, at) => (isFree ? (words[at - 1]?.isFree ? [] : [WILDCARD]) : [word]));
}

/** The words in the numbers from 0 to 100, except those that are also articles. */
export function numberWordsOf(language: Language): Set<string> {
  const words = Array.from({ length: 101 }, (_, value) => language.numberReadings(value)[0]).flat();
  return new Set(words.filter((word) => !language.articles.includes(word)));
}
