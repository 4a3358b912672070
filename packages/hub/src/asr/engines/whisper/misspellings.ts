// In most languages Whisper hears well but spells badly, and it tends to copy its prompt where it is unsure.

import type { Language } from "#shared/language/language";
import { heardLetterwise } from "#shared/language/words";
import type { Grammar } from "../../grammar.js";
import { nearestSentence } from "./nearest-sentence.js";
import { ONE_VOWEL, phoneticKey } from "./sounds.js";
import { isPivot, type Stretch, spokenParts, stretchesOf } from "./stretches.js";
import type { Verdict } from "./utterance-verifier.js";

/**
 * The greatest phonetic distance of a misspelling, as a share of its length: of a sentence, of a word that decides the
 * meaning, and of such a word when Whisper had no prompt.
 */
const MOST_SHARE = { sentence: 0.35, word: 0.3, unprompted: 0.45 };
/** In a sentence of at most so many words, each decides the meaning. */
const FEW_WORDS = 5;
/** So many sounds of a text earn no leeway, since a short text is near some sentence by chance. */
const CHANCE_SOUNDS = 8;
/** A sentence that leads another meaning by fewer nats was in doubt. A prompt would only tip the scales. */
const LEAST_MARGIN = 2;
const [STEM_SOUNDS, ONE_SOUND] = [3, 1];

/** Tells a misspelling of a sentence from a text that has a word more, or another word. */
export class Misspellings {
  /** Words that may come and go. */
  private readonly spare: Set<string>;
  private readonly slotWords: Set<string>;

  constructor(
    private readonly grammar: Grammar,
    private readonly language: Language,
    wakePhrases: readonly string[],
  ) {
    const phrases = [...language.articles, ...Object.values(language.courtesy).flat(), ...wakePhrases];
    this.spare = new Set(phrases.flatMap(heardLetterwise));
    this.slotWords = new Set(grammar.slotWords);
  }

  /** The sentence of which a rejected text may be a misspelling. */
  meantBy(rejected: Verdict): readonly string[] | undefined {
    const { grammar, language } = this;
    const { freeText, evidence } = rejected;
    if (evidence && evidence.margin < LEAST_MARGIN) return undefined;
    const key = phoneticKey(
      spokenParts(freeText, language).map(({ word }) => word),
      language,
    );
    const automata = grammar.intents.map(([, automaton]) => automaton);
    const most = Math.max(ONE_SOUND, MOST_SHARE.sentence * (key.length - CHANCE_SOUNDS));
    const sentence = nearestSentence(automata, key, most, language);
    const stretches = sentence ? stretchesOf(freeText, sentence, language) : [];
    return stretches.every((stretch) =>
      this.isMisspelling(stretch, rejected, this.matters(stretch) ? MOST_SHARE.word : Number.POSITIVE_INFINITY),
    )
      ? sentence
      : undefined;
  }

  /** Whether a text that had no prompt says something else at or beside the doubtful words of an accepted sentence. */
  contradicts(unprompted: Verdict, { sentence, doubtfulWords = [] }: Verdict): boolean {
    const stretches = stretchesOf(unprompted.freeText, sentence, this.language);
    // The spelling of a name that no dictionary has says little about its sound.
    const doubtful = doubtfulWords.filter((word) => !this.grammar.unusualWords?.includes(word));
    const isDoubtful = (at: number): boolean => stretches[at]?.meant.some((word) => doubtful.includes(word));
    return stretches.some((stretch, at) => {
      const isInQuestion = stretch.meant.length > 0 ? isDoubtful(at) : isDoubtful(at - 1) || isDoubtful(at + 1);
      const share =
        sentence.length <= FEW_WORDS || this.matters(stretch) ? MOST_SHARE.unprompted : Number.POSITIVE_INFINITY;
      return isInQuestion && stretch.written.length > 0 && !this.isMisspelling(stretch, unprompted, share);
    });
  }

  private matters({ meant }: Stretch): boolean {
    return meant.some((word) => isPivot(word, this.language) || this.slotWords.has(word));
  }

  private isMisspelling(stretch: Stretch, { freeText, clearWords = [] }: Verdict, mostShare: number): boolean {
    const { language, spare } = this;
    const { written, meant, distance, length, hasSurplus } = stretch;
    const words = written.map((at) => freeText[at]);
    const others = words.filter((word) => !meant.includes(word));
    if (distance === 0) return true;
    if (others.some((word) => isPivot(word, language))) return false;
    if (words.length === 0 || meant.length === 0) return [...words, ...meant].every((word) => spare.has(word));
    if (hasSurplus) return false;
    const meantKey = phoneticKey(meant, language);
    // Whisper may cut a long word into pieces, and be sure of those that it has right.
    const isPiece = (word: string): boolean => words.length > 1 && meantKey.includes(phoneticKey([word], language));
    if (!others.some((word) => clearWords.includes(word) && !spare.has(word) && !isPiece(word)))
      return distance <= Math.max(ONE_VOWEL, mostShare * length);
    // One sound at the start can make a word its opposite. Later on, it is mostly an ending that was slurred.
    const hasStem = phoneticKey(words, language).startsWith(meantKey.slice(0, STEM_SOUNDS));
    return distance <= (hasStem && !this.matters(stretch) ? ONE_SOUND : ONE_VOWEL);
  }
}
