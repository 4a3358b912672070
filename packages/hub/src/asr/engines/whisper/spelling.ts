import { digraphSpellings } from "#shared/language/digraphs";
import type { Language } from "#shared/language/language";
import { readingInGroups } from "#shared/language/number-words";
import type { Dictionary, Pronunciation } from "#shared/language/pronunciation/dictionary";
import { verbalise } from "#shared/language/pronunciation/verbalise";
import { withPlainLetters } from "#shared/language/words";

/** Strips a text of what cannot be heard: case, accents, spaces and punctuation. */
export function lettersOf(text: string): string {
  return withPlainLetters(text.normalize("NFD").toLowerCase())
    .replaceAll("œ", "oe")
    .replace(/[\u0300-\u036f]|[^\p{L}\p{M}\p{N}]/gu, "");
}

/** How else Whisper may write each word: as another that sounds the same, or as an abbreviation. */
export function otherSpellings(
  words: [word: string, pronunciations: Pronunciation[]][],
  dictionary: Dictionary,
  language: Language,
): Map<string, string[]> {
  const homophones = new Map(words.flatMap(([, all]) => all.map((phones): [string, string[]] => [phones, []])));
  for (const [word, phones] of homophones.size > 0 ? dictionary.entries() : []) homophones.get(phones)?.push(word);
  return new Map(
    words.map(([word, all]) => {
      const listed = Object.hasOwn(language.spellings, word) ? language.spellings[word] : [];
      const spellings = [
        ...all.flatMap((phones) => homophones.get(phones) ?? []),
        ...listed,
        ...digraphSpellings(word, language),
      ].map(lettersOf);
      return [word, [...new Set(spellings)].filter((letters) => letters !== "" && letters !== lettersOf(word))];
    }),
  );
}

/** The ways to say what Whisper writes in digits, such as "101", "-5", "2.5", "7:30" or "3rd". The usual one is first. */
export function numberReadings(written: string, language: Language): string[] {
  const readings = [verbalise(written, language)];
  const say = (digits: string): string[] => language.numberReadings(Number(digits))[0];
  const [, whole, fraction] = /^(\d{1,12})(?:[.,](\d+))?$/.exec(written.replace(language.thousandsMark, "")) ?? [];
  if (whole && fraction === "5" && language.half) readings.push([...say(whole), language.half]);
  if (whole && !fraction) {
    readings.push(...language.numberReadings(Number(whole)));
    if (whole.length > 4) readings.push(readingInGroups(Number(whole), language));
    for (const zero of [say("0"), language.oh ?? say("0")])
      readings.push([...whole].flatMap((digit) => (digit === "0" ? zero : say(digit))));
  }
  const groups = written.split(/[.,:]/);
  if (groups.length > 2 && groups.every((group) => /^\d\d?$/.test(group)))
    readings.push(groups.flatMap((group) => (group === "0" ? (language.oh ?? say(group)) : say(group))));
  // Times, years and the numbers of rooms are said in two parts.
  const [, first, second] = /^(\d\d?)[:.]?(\d\d)$/.exec(written) ?? [];
  if (first && second === "00" && written.includes(":")) readings.push(say(first));
  else if (first && second !== "00")
    readings.push([...say(first), second < "10" ? (language.oh ?? "") : "", ...say(second)]);
  return [...new Set(readings.map((words) => lettersOf(words.join(""))))];
}
