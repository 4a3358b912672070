import { readFileSync } from "node:fs";
import { join } from "node:path";
import { modelDirectory } from "./acoustic/model.js";
import type { Fault } from "./faults.js";
import { languageFor } from "./language.js";
import { type Profile, profilePath } from "./settings/profile.js";
import { contentLines, readOptionalText } from "./text-file.js";

/** Phones with a space between them, as in a dictionary file. */
export type Pronunciation = string;

const VARIANT_NUMBER = /\(\d+\)$/;

/** The pronunciations of some words: the model's dictionary with the user's custom_words.txt. */
export function lookUpWords(words: Iterable<string>, profile: Profile, faults: Fault[]): Map<string, Pronunciation[]> {
  const found = new Map<string, Pronunciation[]>([...words].map((word) => [word, []]));
  const directory = modelDirectory(profile);
  // One pass over the text is quicker, and leaves far less in memory, than a map of all its words.
  const dictionary = readFileSync(join(directory, "dict.txt"), "utf8");
  for (const [, word, phones] of dictionary.matchAll(/^([^\s(]+)\S*[ \t]+(.*\S)/gm)) found.get(word)?.push(phones);

  const { accents } = languageFor(profile.settings["language.code"]);
  for (const [word, known] of found) found.set(word, [...new Set([...known, ...known.flatMap(accents)])]);

  const action = profile.settings["training.custom-words-action"];
  const replaced = new Set<string>();
  for (const [word, pronunciation] of readCustomWords(profile, directory, faults)) {
    const replaces = action === "overwrite_always" || (action === "overwrite_once" && !replaced.has(word));
    const known = found.get(word);
    if (known) found.set(word, [...new Set([...(replaces ? [] : known), pronunciation])]);
    replaced.add(word);
  }
  return found;
}

function readCustomWords(profile: Profile, directory: string, faults: Fault[]): [string, Pronunciation][] {
  const file = profilePath(profile, "training.custom-words-file");
  const phoneSet = Object.keys(JSON.parse(readFileSync(join(directory, "phoneset.json"), "utf8")));
  return contentLines(file, readOptionalText(file, faults) ?? "").flatMap((line): [string, Pronunciation][] => {
    const [word, ...written] = line.text.split(/\s+/);
    // The CMU dictionary marks stress with a digit, which the models do not use.
    const phones = written.map((phone) =>
      phoneSet.find((known) => known.toLowerCase() === phone.toLowerCase().replace(/\d$/, "")),
    );
    if (phones.length > 0 && !phones.includes(undefined))
      return [[word.toLowerCase().replace(VARIANT_NUMBER, ""), phones.join(" ")]];
    const cause =
      phones.length > 0 ? `"${written[phones.indexOf(undefined)]}" is not a phone` : `"${word}" has no phones`;
    faults.push({ file, line: line.line, cause, fix: `Write the word, then its phones out of ${phoneSet.join(" ")}` });
    return [];
  });
}

export function unknownWordFault(word: string, profile: Profile): Pick<Fault, "cause" | "fix"> {
  const file = profilePath(profile, "training.custom-words-file");
  return {
    cause: `the word "${word}" is not in the dictionary`,
    fix: `Check its spelling, or add it with its phones to ${file}, as in "lamp L AE M P"`,
  };
}
