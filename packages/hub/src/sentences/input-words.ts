import type { Language } from "#shared/language/language";
import { continuesNumber } from "#shared/language/number-words";
import { verbalise } from "#shared/language/pronunciation/verbalise";
import { heardWords } from "#shared/language/words";

/** What speech engines write for silence and noise. Their marks for an unknown word stay, since it was a word. */
const NON_SPEECH = /<\/?s>|<(sil|eps|noise)>|\[(sil|noise|breath|cough|laughter|music|blank_audio)\]|\+\+\w+\+\+/gi;
/** Sphinx numbers the pronunciations of a word, as in "the(2)". */
const PRONUNCIATION_NUMBER = /(?<=\p{L})\(\d\)/gu;

/** A word of the text that is matched, with what is known of the boundary before it. */
export interface InputWord {
  text: string;
  /** It goes on with the number before it, which was said in words, or written as one numeral such as "23". */
  continues?: "number" | "numeral";
  /** It begins a numeral that follows another, as in "20 3". The two are never one number. */
  followsNumeral?: boolean;
  isStopWord: boolean;
}

export function wordsOf(text: string, language: Language): string[] {
  return heardWords(text).flatMap(language.split);
}

/** The words of a text as they are written. Then, if that is different, as they are said: with digits spelled out. */
export function readingsOf(text: string, language: Language, stopWords: ReadonlySet<string>): InputWord[][] {
  const typed = wordsOf(text.replace(NON_SPEECH, " ").replace(PRONUNCIATION_NUMBER, ""), language);
  const said = typed.map((word) => verbalise(word, language));
  const isNumeral = typed.map((word) => /^-?\d+$/.test(word));
  const describe = (groups: string[][]): InputWord[] =>
    groups.flatMap((group, index) =>
      group.map((text, at) => {
        const followsNumeral = at === 0 && isNumeral[index] && isNumeral[index - 1];
        const before = at > 0 ? group[at - 1] : groups[index - 1]?.at(-1);
        const isOneNumber = !followsNumeral && before !== undefined && continuesNumber(before, text, language);
        const continues = at > 0 && isNumeral[index] && isOneNumber ? "numeral" : isOneNumber ? "number" : undefined;
        return { text, continues, followsNumeral, isStopWord: stopWords.has(text) };
      }),
    );
  const readings = said.join(" ") === typed.join(" ") ? [said] : [typed.map((word) => [word]), said];
  return readings.map(describe);
}
