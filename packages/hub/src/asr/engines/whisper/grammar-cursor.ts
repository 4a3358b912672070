import type { Language } from "#shared/language/language";
import type { SpelledState } from "./spelled-graph.js";
import { lettersOf, numberReadings } from "./spelling.js";

const PUNCTUATION = /[\s.,!?;:…"«»“”¿¡\-–—]/;
const APOSTROPHE = /['’]/;
const LONGEST_NUMBER = 16;

/** A word, and the indexes of its first and last token. */
export interface WordSpan {
  word: string;
  first: number;
  last: number;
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
  lastWord?: Backpointer;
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
  ) {}

  static from(state: SpelledState, language: Language): GrammarCursor {
    return new GrammarCursor(language, [
      { state, letters: "", first: 0, beganApart: true, mustEnd: false, respellings: 0 },
    ]);
  }

  /** A new cursor after the token at `index`, or undefined if no sentence begins that way. */
  after(text: string, index: number): GrammarCursor | undefined {
    const next = this.copy();
    const { language, number } = this;
    if (/^\d+$/.test(number) && language.ordinalEndings.includes(text)) {
      next.number += text;
      next.closeNumber(index);
    } else if (Object.hasOwn(language.contractions, text)) {
      next.closeNumber(index - 1);
      next.spell([lettersOf(text), language.contractions[text]], index, index);
    } else {
      for (const character of text) if (next.paths.length > 0) next.take(character, index);
    }
    return next.paths.length > 0 && next.canCloseNumber() ? next : undefined;
  }

  /** The words, if the text is a whole sentence. `length` counts its tokens. */
  sentence(length: number): WordSpan[] | undefined {
    const whole = this.copy();
    whole.closeNumber(length - 1);
    const ends = whole.paths.filter(({ state, letters }) => state.isFinal && letters === "");
    if (ends.length === 0) return undefined;
    const words: WordSpan[] = [];
    for (let { lastWord } = ends.sort((a, b) => a.respellings - b.respellings)[0]; lastWord; lastWord = lastWord.before)
      words.unshift({ word: lastWord.word, first: lastWord.first, last: lastWord.last });
    return words;
  }

  private copy(): GrammarCursor {
    return new GrammarCursor(this.language, this.paths, this.key, this.isApart, this.number, this.numberFirst);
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
      if (letters === "" && !/\p{M}/u.test(character)) this.paths = [];
      this.spell([letters], index, index);
    }
  }

  private closeNumber(last: number): void {
    const written = this.number.replace(/[.,:-]$/, "");
    if (this.number !== "") this.key = this.key.slice(0, -this.number.replace(/\p{L}+$/u, "").length);
    this.number = "";
    if (written !== "") this.spell(numberReadings(written, this.language), this.numberFirst, last, true);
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
        const respellings = path.respellings + Math.min(rank, 1);
        const key = `${path.state.id} ${path.letters} ${path.mustEnd}`;
        if (respellings < (best.get(key)?.respellings ?? Number.POSITIVE_INFINITY))
          best.set(key, { ...path, respellings });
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
          if ((isLoose && isNumber) || (word === undefined && !path.beganApart)) continue;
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
