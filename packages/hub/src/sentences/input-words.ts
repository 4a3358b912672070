import { digraphSpellings, withoutDigraphs } from "#shared/language/digraphs";
import type { Language } from "#shared/language/language";
import { continuesNumber, isNumberWord, readingInGroups } from "#shared/language/number-words";
import { verbalise } from "#shared/language/pronunciation/verbalise";
import { heardWords, splitAtSpaces, splitUnspaced, trimPunctuation, withoutAccents } from "#shared/language/words";

/** What speech engines write for silence and noise. Their marks for an unknown word stay, since it was a word. */
const NON_SPEECH = /<\/?s>|<(sil|eps|noise)>|\[(sil|noise|breath|cough|laughter|music|blank_audio)\]|\+\+\w+\+\+/gi;
/** Sphinx numbers the pronunciations of a word, as in "the(2)". */
const PRONUNCIATION_NUMBER = /(?<=\p{L})\(\d\)/gu;

/** A word of the text that is matched, with what is known of the boundary before it. */
export interface InputWord {
  text: string;
  /** The spellings that it matches, without accents. */
  plain: string[];
  /** It goes on with the number before it, which was said in words, or written as one numeral such as "23". */
  continues?: "number" | "numeral";
  /** It begins a numeral that follows another, as in "20 3". The two are never one number. */
  followsNumeral?: boolean;
  isStopWord: boolean;
  /** On the first part of a written word: all of it, as a wildcard gives it. "Coca-Cola" has two parts. */
  written?: string;
}

export function wordsOf(text: string, language: Language): string[] {
  return heardWords(text).flatMap(language.split);
}

/** The words of a text as they are written. Then, if that is different, as they are said: with digits spelled out. */
export function readingsOf(text: string, language: Language, stopWords: ReadonlySet<string>): InputWord[][] {
  const written = writtenWords(text.replace(NON_SPEECH, " ").replace(PRONUNCIATION_NUMBER, ""), language);
  const describe = (partsOf: (word: string) => string[]): InputWord[] => {
    const words: InputWord[] = [];
    let wasNumeral = false;
    for (const whole of written) {
      const start = words.length;
      for (const typed of wordsOf(whole, language)) {
        const isNumeral = /^-?\d+$/.test(typed);
        for (const [at, text] of partsOf(withUsualSpelling(typed, language)).entries()) {
          const followsNumeral = at === 0 && isNumeral && wasNumeral;
          const goesOn = !followsNumeral && continuesNumber(words.at(-1)?.text ?? "", text, language);
          const continues = goesOn ? (at > 0 && isNumeral ? "numeral" : "number") : undefined;
          const isStopWord = stopWords.has(text);
          words.push({
            text,
            plain: [text, ...digraphSpellings(text, language)].map(withoutAccents),
            continues,
            followsNumeral,
            isStopWord,
            written: words.length > start ? undefined : whole,
          });
        }
        wasNumeral = isNumeral;
      }
    }
    return words;
  };
  const said = (word: string): string[] => verbalise(word, language);
  const inGroups = (word: string): string[] => {
    const digits = word.replace(language.thousandsMark, "");
    return /^[1-9]\d{4,11}$/.test(digits) ? readingInGroups(Number(digits), language) : said(word);
  };
  const readings = [(word: string) => [word], inGroups, said].map(describe);
  const texts = readings.map((words) => words.map(({ text }) => text).join(" "));
  return readings.filter((_, at) => texts.indexOf(texts[at]) === at);
}

/** "später" for "spaeter", so that the language's own lists of words apply to it. */
function withUsualSpelling(typed: string, language: Language): string {
  const word = withoutDigraphs(typed, language);
  if (word === typed) return typed;
  const listed = [...language.qualifiers, ...Object.values(language.courtesy).flat()].flatMap(heardWords);
  return listed.includes(word) || language.pivots.test(word) || isNumberWord(word, language) ? word : typed;
}

/** The text between spaces, with an elided word apart from the next, and without the punctuation at its edges. */
function writtenWords(text: string, language: Language): string[] {
  return splitAtSpaces(text)
    .flatMap((word) => (language.model ? word : splitUnspaced(word)))
    .flatMap((word) => {
      const [first] = wordsOf(word, language);
      const cut = first?.endsWith("'") ? word.search(/(?<=\p{L}['’])/u) : -1;
      return (cut > 0 ? [word.slice(0, cut).replace("’", "'"), word.slice(cut)] : [word]).map(trimPunctuation);
    });
}
