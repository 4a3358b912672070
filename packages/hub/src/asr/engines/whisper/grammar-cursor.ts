import type { Language } from "#shared/language/language";
import {
  isUnspaced,
  lowerCase,
  OTHER_PUNCTUATION,
  splitUnspaced,
  trimPunctuation,
  withPlainDigits,
} from "#shared/language/words";
import type { SpelledState } from "./spelled-graph.js";
import { lettersOf, numberReadings } from "./spelling.js";

const PUNCTUATION = new RegExp(String.raw`[\s.,!?;:…"«»“”„¿¡\-–—${OTHER_PUNCTUATION}]`);
const APOSTROPHE = /['’]/;
const LONGEST_NUMBER = 16;
/** In a script without spaces, a wildcard's letters are one word. Each adds this share of a word, to break ties. */
const UNSPACED_SHARE = 0.01;

/** A word, and the indexes of its first and last token. */
export interface WordSpan {
  word: string;
  first: number;
  last: number;
  /** A wildcard took it. */
  isFree?: boolean;
}

interface Backpointer extends WordSpan {
  before?: Backpointer;
}

/** One way in which the text so far can be the start of a sentence. */
interface Path {
  state: SpelledState;
  /** What has been written of the next word, and the token that began it. */
  letters: string;
  first: number;
  /** Whether a space or punctuation came before the word. A filler needs that, or "lighter" would be "light, er". */
  beganApart: boolean;
  /** True right after a filler, which a space or punctuation must follow. */
  mustEnd: boolean;
  /** How many words matched by another spelling. Of two sentences that sound the same, the one with fewer wins. */
  respellings: number;
  /** How many words wildcards have taken. */
  freeWords: number;
  lastWord?: Backpointer;
}

/** A path within a wildcard. Its `state` follows the wildcard, and its last word may be unfinished. */
type FreePath = Path & { lastWord: Backpointer };

/** The reading that leaves the fewest words to wildcards is the best, and then the one with the fewest respellings. */
function byFit(one: Path, other: Path): number {
  return one.freeWords - other.freeWords || one.respellings - other.respellings;
}

/**
 * Tracks where Whisper's text is in the grammar, token by token. Only letters count, so "Living-Room" and "livingroom"
 * both match "living room", and "12" matches "twelve".
 */
export class GrammarCursor {
  private constructor(
    private readonly language: Language,
    private paths: Path[],
    /** The normalised text. Hypotheses with the same key are merged. */
    public key = "",
    private isApart = true,
    /** The digits of an unfinished number. They are turned into words once the number is complete. */
    private number = "",
    private numberFirst = 0,
    private free: FreePath[] = [],
    /** The last letter was of a script without spaces, so any word may begin with the next. */
    private isAfterUnspaced = false,
  ) {}

  static from(state: SpelledState, language: Language): GrammarCursor {
    return new GrammarCursor(language, [
      { state, letters: "", first: 0, beganApart: true, mustEnd: false, respellings: 0, freeWords: 0 },
    ]);
  }

  /** The fewest words that wildcards must have taken of the text so far. */
  get freeWords(): number {
    return Math.min(...[...this.paths, ...this.free].map(({ freeWords }) => freeWords));
  }

  /** A new cursor after the token at `index`, or undefined if no sentence begins that way. */
  after(text: string, index: number): GrammarCursor | undefined {
    const next = this.copy();
    const pieces = splitUnspaced(withPlainDigits(text));
    for (const [at, piece] of (pieces.length > 0 ? pieces : [""]).entries()) {
      const hasLetters = /[\p{L}\p{N}]/u.test(piece);
      if ((index === 0 && at === 0) || piece.startsWith(" ")) next.beginWord(index, true);
      else if (isUnspaced(piece) || (next.isAfterUnspaced && hasLetters)) {
        next.beginWord(index, false);
        next.take(" ", index);
      }
      next.write(piece, index);
      if (hasLetters) next.isAfterUnspaced = isUnspaced(piece);
    }
    if (!next.canCloseNumber()) next.paths = [];
    return next.isAlive ? next : undefined;
  }

  /** The words, if the text is a whole sentence. `length` counts its tokens. */
  sentence(length: number): WordSpan[] | undefined {
    const whole = this.copy();
    whole.endWord(length - 1);
    const [end] = whole.paths.filter(({ state, letters }) => state.isFinal && letters === "").sort(byFit);
    if (!end) return undefined;
    const words: WordSpan[] = [];
    for (let { lastWord } = end; lastWord; lastWord = lastWord.before) {
      const { before, word, ...span } = lastWord;
      words.unshift({ ...span, word: span.isFree ? trimPunctuation(lowerCase(word.trim())) : word });
    }
    return words;
  }

  private get isAlive(): boolean {
    return this.paths.length + this.free.length > 0;
  }

  /** A wildcard can end with any written word. */
  private endWord(last: number): void {
    this.closeNumber(Math.max(this.numberFirst, last));
    this.free = this.free.filter(({ lastWord }) => /[\p{L}\p{N}]/u.test(lastWord.word));
    this.paths = [...this.paths, ...this.free];
  }

  /** The word that begins with this token may be the first of a wildcard, or a further one. */
  private beginWord(index: number, isAfterSpace: boolean): void {
    this.endWord(index - 1);
    const entering = this.paths
      .filter(({ letters }) => letters === "")
      .flatMap((path) => path.state.afterWildcard.map((state) => ({ ...path, state })));
    const begun = (path: Path): FreePath => {
      const lastWord = { word: "", first: index, last: index, isFree: true, before: path.lastWord };
      return { ...path, mustEnd: false, freeWords: path.freeWords + 1, lastWord };
    };
    const goingOn = this.free.map((path) =>
      isAfterSpace ? begun(path) : { ...path, freeWords: path.freeWords + UNSPACED_SHARE },
    );
    const best = new Map<SpelledState, FreePath>();
    for (const path of [...goingOn, ...entering.map(begun)].sort(byFit))
      if (!best.has(path.state)) best.set(path.state, path);
    this.free = [...best.values()];
  }

  /** Adds text that lies within one written word. */
  private write(text: string, index: number): void {
    const { language, number } = this;
    this.free = this.free.map(({ lastWord, ...path }) => ({
      ...path,
      lastWord: {
        ...lastWord,
        word: lastWord.word + text,
        last: /[\p{L}\p{M}\p{N}]/u.test(text) ? index : lastWord.last,
      },
    }));
    if (/^\d+$/.test(number) && language.ordinalEndings.includes(text)) {
      this.number += text;
      this.closeNumber(index);
    } else if (Object.hasOwn(language.contractions, text)) {
      this.closeNumber(index - 1);
      this.spell([lettersOf(text), language.contractions[text]], index, index);
    } else {
      for (const character of text) if (this.isAlive) this.take(character, index);
    }
  }

  private copy(): GrammarCursor {
    return new GrammarCursor(
      this.language,
      this.paths,
      this.key,
      this.isApart,
      this.number,
      this.numberFirst,
      this.free,
      this.isAfterUnspaced,
    );
  }

  private take(character: string, index: number): void {
    const isSign = character === "-" && this.isApart && this.number === "";
    if (/\d/.test(character) || isSign || (/[.,:]/.test(character) && /\d$/.test(this.number))) {
      if (this.number === "") this.numberFirst = index;
      this.number += character;
      this.key += character;
      return;
    }
    this.closeNumber(Math.max(this.numberFirst, index - 1));
    if (PUNCTUATION.test(character)) {
      this.isApart = true;
      this.paths = this.paths.map((path) => (path.mustEnd ? { ...path, mustEnd: false } : path));
    } else if (!APOSTROPHE.test(character)) {
      const letters = lettersOf(this.language.symbols[character] ?? character);
      if (letters === "" && !/[\p{M}\p{Cf}\p{Lm}]/u.test(character)) this.paths = [];
      this.spell([letters], index, index);
    }
  }

  private closeNumber(last: number): void {
    const written = this.number.replace(/[.,:-]$/, "");
    if (this.number !== "") this.key = this.key.slice(0, -this.number.replace(/\p{L}+$/u, "").length);
    this.number = "";
    if (written === "") return;
    const readings = numberReadings(written, this.language);
    this.spell(readings, this.numberFirst, last, true);
    // The hour and minute of "7.10" are two words. In Dutch, their letters are also those of "seventeen".
    if (/^\d\d?[:.](?!00)\d\d$/.test(written))
      this.paths = this.paths.filter(({ lastWord }) => !readings.includes(lettersOf(lastWord?.word ?? "")));
  }

  /** Whether the digits so far, or a longer number or an ordinal that begins with them, could come next. */
  private canCloseNumber(): boolean {
    const written = this.number.replace(/[.,:-]$/, "");
    if (written === "") return true;
    const endings = ["", "0", "00", "000", ...this.language.ordinalEndings];
    const readings = endings.flatMap((ending) => numberReadings(written + ending, this.language));
    const begins = (letters: string): boolean => this.spelled(letters.slice(0, 5), 0, 0, true).length > 0;
    return written.length <= LONGEST_NUMBER && readings.some(begins);
  }

  private spell(readings: string[], first: number, last: number, isNumber = false): void {
    const best = new Map<string, Path>();
    for (const [rank, letters] of readings.entries()) {
      for (const path of this.spelled(letters, first, last, isNumber)) {
        const ranked = { ...path, respellings: path.respellings + Math.min(rank, 1) };
        const key = `${path.state.id} ${path.letters} ${path.mustEnd}`;
        const rival = best.get(key);
        if (!rival || byFit(ranked, rival) < 0) best.set(key, ranked);
      }
    }
    [this.paths, this.isApart] = [[...best.values()], false];
    this.key += readings[0];
  }

  /** The paths after some more letters. Numbers never match homophones, or "timer 45" would be "timer for five". */
  private spelled(text: string, first: number, last: number, isNumber: boolean): Path[] {
    let { paths } = this;
    for (const [at, letter] of [...text].entries()) {
      const next: Path[] = [];
      for (const old of paths) {
        if (old.mustEnd) continue;
        const letters = old.letters + letter;
        const { complete, canGoOn } = old.state.lookUp(letters);
        const path =
          old.letters === "" ? { ...old, letters, first, beganApart: this.isApart && at === 0 } : { ...old, letters };
        if (canGoOn) next.push(path);
        for (const { word, isLoose, to } of complete) {
          // After a wildcard, "thanks" may be one of its words. The matcher decides that, for speech and text alike.
          if ((isLoose && isNumber) || (word === undefined && (!path.beganApart || path.lastWord?.isFree))) continue;
          const lastWord =
            word === undefined ? path.lastWord : { word, first: path.first, last, before: path.lastWord };
          const respellings = path.respellings + Number(isLoose);
          next.push({ ...path, state: to, letters: "", mustEnd: word === undefined, respellings, lastWord });
        }
      }
      paths = next;
    }
    return paths;
  }
}
