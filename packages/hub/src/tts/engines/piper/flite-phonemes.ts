import { z } from "zod";
import { languageFile, readLanguageData } from "#shared/language/language-files";
import type { Settings } from "#shared/settings/schema";
import { fliteSegments, plainText } from "../flite.js";

const FILE = "flite-phonemes.yml";
const table = z.record(z.string(), z.string());
const shape = z.strictObject({ words: table, phones: table, rules: z.array(z.tuple([z.string(), z.string()])) });

let data: z.output<typeof shape> | undefined;

export function hasFlitePhonemes(language: string): boolean {
  return languageFile(language, FILE) !== undefined;
}

/** Stands in for espeak-ng: each clause from Flite's lexicon, which knows stress, in the IPA that eSpeak would write. */
export async function flitePhonemes(clauses: string[], language: string, settings: Settings): Promise<string[]> {
  data ??= shape.parse(readLanguageData(language, FILE, shape));
  const { words: listed, phones, rules } = data;
  const words = clauses.map((clause) => plainText(clause).match(/[a-z]+(?:'[a-z]+)*|\d+/gi) ?? []);
  const segments = await fliteSegments(words.flat(), settings);
  const inIpa = (word: string): string => {
    const own = segments.shift() ?? [];
    // A capital on its own is a letter's name, unless it is listed as such.
    const key = word.length > 1 ? word.toLowerCase() : word;
    if (Object.hasOwn(listed, key)) return listed[key];
    const written = own.map(
      (phone) => (phone.endsWith("1") ? "ˈ" : "") + (phones[phone] ?? phones[phone.replace(/\d/, "")] ?? ""),
    );
    return rules.reduce((ipa, [pattern, sound]) => ipa.replace(new RegExp(pattern, "gu"), sound), written.join(""));
  };
  return words.map((clause) => clause.map(inIpa).join(" "));
}
