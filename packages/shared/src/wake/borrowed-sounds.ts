import { type Fault, type Place, ProfileError } from "../base/errors.js";
import { languageFile } from "../language/language-files.js";
import type { Pronunciation } from "../language/pronunciation/dictionary.js";
import { LETTERS_FILE, LetterRules } from "../language/pronunciation/letter-rules.js";
import type { Lexicon } from "../language/pronunciation/lexicon.js";
import { inSequence } from "../language/pronunciation/sounds-like.js";
import { type Profile, profilePath } from "../settings/profile.js";
import type { ModelFiles } from "../sphinx/model-files.js";

/** The ways to say the words of a phrase, each with one pronunciation for each word. */
export type Reader = (words: string[]) => Pronunciation[][];

interface WordSounds {
  /** As the user gives it, or else as the language spells. */
  own: Pronunciation[];
  english: Pronunciation[];
}

/** Reads phrases in a language that has no Sphinx model, and so borrows the sounds of the English one. */
export function borrowedSounds(
  places: Map<string, Place>,
  { profile, lexicon, model }: { profile: Profile; lexicon: Lexicon; model: ModelFiles },
  notices: Fault[],
): Reader {
  const code = profile.settings["language.code"];
  const rules = checkedRules(code, model);
  const [listed, sounds] = [lexicon.lookUp(places.keys()), new Map<string, WordSounds>()];
  for (const [word, place] of places) {
    const given = lexicon.usersOwn(word);
    const [own, english] = given.length > 0 ? [given, []] : [rules.read(word), listed.get(word) ?? []];
    sounds.set(word, { own: own.length > 0 ? own : english, english });
    if (given.length > 0 || english.length > 0 || (rules.areOwn && own.length > 0)) continue;
    const outcome = own.length > 0 ? `is taken to sound like ${own[0]}` : "cannot be said";
    const cause = `Earshot does not know how "${word}" is read in "${code}", so it ${outcome}`;
    notices.push({ ...place, cause, fix: howToGiveSounds(word, profile) });
  }
  return (words) => readingsOf(words.flatMap((word) => sounds.get(word) ?? []));
}

function howToGiveSounds(word: string, profile: Profile): string {
  const [alike, phones] = (["sounds-like", "custom-words"] as const).map((name) =>
    profilePath(profile, `training.${name}-file`),
  );
  return `Write a line with "${word}" and then English words that sound like it in ${alike}, or its English phones in ${phones}`;
}

/** Each of the language's own ways, and then each word in its own way or the English one, as a name may be said. */
function readingsOf(words: WordSounds[]): Pronunciation[][] {
  if (words.some(({ own }) => own.length === 0)) return [];
  const ways = Math.max(0, ...words.map(({ own }) => own.length));
  const readings = [
    ...Array.from({ length: ways }, (_, way) => words.map(({ own }) => own[way] ?? own[0])),
    ...inSequence(words.map(({ own, english }) => [...new Set([...english.slice(0, 2), own[0]])])),
  ].map((reading) => reading.filter(Boolean));
  return [...new Map(readings.map((reading) => [reading.join(), reading])).values()];
}

function checkedRules(code: string, { phones }: ModelFiles): LetterRules {
  const rules = new LetterRules(code);
  const unknown = rules.phones.find((phone) => !phones.includes(phone));
  if (unknown === undefined) return rules;
  const file = languageFile(code, LETTERS_FILE) ?? LETTERS_FILE;
  throw new ProfileError([{ file, cause: `"${unknown}" is not a phone`, fix: `Choose from ${phones.join(" ")}` }]);
}
