import { cached, fileStamp } from "../../base/cache.js";
import {
  causeOf,
  type Fault,
  type Findings,
  InputError,
  ModelError,
  oncePerFile,
  type Place,
} from "../../base/errors.js";
import { contentLines, type Line, readOptionalText } from "../../base/text-file.js";
import { type Profile, profilePath } from "../../settings/profile.js";
import { hasPhones, type ModelFiles } from "../../sphinx/model-files.js";
import { type Language, languageFor } from "../language.js";
import { heardWords } from "../words.js";
import { Dictionary, type Pronunciation } from "./dictionary.js";
import { type AlignedDictionary, alignDictionary, Guesser, withoutAccents } from "./guesser.js";
import { LetterAligner } from "./letter-alignment.js";
import { inSequence, soundsLike, wordsIn } from "./sounds-like.js";
import { verbalise } from "./verbalise.js";

type Words = Map<string, Pronunciation[]>;

const GUESSES = 3;
/** An unknown word of at most this many letters may be an acronym. */
const ACRONYM_LETTERS = 4;

/** Finds pronunciations: in the user's own files and the dictionary, or else by guessing. */
export class Lexicon {
  /** The lines of the user's files that cannot be used, such as those in another engine's phones. */
  readonly notices: Fault[] = [];
  private readonly dictionary: Dictionary;
  private readonly language: Language;
  /** The user's pronunciations, and whether they take the place of the dictionary's. */
  private readonly own = new Map<string, { pronunciations: Pronunciation[]; replaces: boolean }>();
  private guesser?: Guesser;
  private aligner?: LetterAligner;

  constructor(
    private readonly profile: Profile,
    private readonly model: ModelFiles,
    faults: Fault[],
  ) {
    this.dictionary = new Dictionary(model.dictionary);
    this.language = languageFor(profile.settings["language.code"]);
    const phoneFix = `Write the word, then its phones out of ${model.phones.join(" ")}`;
    this.readOwn("custom-words", faults, phoneFix, () => (rest) => [
      this.checkPhones(rest.split(/\s+/).filter(Boolean)),
    ]);
    this.readOwn(
      "sounds-like",
      faults,
      'Write the word, then known words that sound like it, as in "beyonce bee yawn say"',
      (lines) => {
        const found = this.dictionary.lookUp(lines.flatMap(({ text }) => wordsIn(text)));
        return (rest) => this.soundsLike(rest, found);
      },
    );
  }

  add(word: string, pronunciation: string): void {
    this.addOwn(word, [this.checkPhones(pronunciation.split(/\s+/).filter(Boolean))], "append");
  }

  isUsersOwn(word: string): boolean {
    return this.own.has(word);
  }

  /** Only what the user's files give for a word. */
  usersOwn(word: string): Pronunciation[] {
    return this.own.get(word)?.pronunciations ?? [];
  }

  /** Looks words up without guessing. An unknown word gets an empty list. */
  lookUp(words: Iterable<string>): Words {
    const found = this.dictionary.lookUp(words);
    return new Map([...found.keys()].map((word) => [word, this.withOwn(word, found)]));
  }

  /** Pronunciations for recognition, with common accent variants. Unknown words are guessed, and each adds a notice. */
  pronounce(places: Map<string, Place>, { notices }: Pick<Findings, "notices">, guessedWords?: Words): Words {
    const found = this.lookUp(places.keys());
    const unknown = [...found.keys()].filter((word) => found.get(word)?.length === 0);
    const source = JSON.stringify([fileStamp(this.dictionary.file), [...this.own], unknown]);
    const guesses =
      unknown.length > 0
        ? cached("guesses", [this.profile.directory, unknown[0][0]], source, () => [...this.guess(unknown, GUESSES)])
        : [];
    for (const [word, guessed] of guesses) {
      const file = profilePath(this.profile, "training.custom-words-file");
      const outcome =
        guessed.length > 0 ? `is taken to sound like ${guessed[0]}` : "cannot be said, so what needs it is skipped";
      notices.push({
        file,
        ...places.get(word),
        cause: `"${word}" is not in the dictionary, and ${outcome}`,
        fix: `Check its spelling, or give its phones in ${file}`,
      });
      found.set(word, guessed);
      guessedWords?.set(word, guessed);
    }
    const isModelled = (phones: string): boolean => hasPhones(this.model, phones);
    for (const [word, plain] of found) {
      const accents = this.own.get(word)?.replaces
        ? []
        : plain.flatMap((phones) => this.language.accents(phones, word));
      found.set(word, [...new Set([...plain, ...accents])].filter(isModelled));
      if (plain.length > 0 && !plain.some(isModelled)) {
        throw new ModelError(
          `${this.dictionary.file} gives "${word}" as ${plain[0]}, with phones that the model in ${this.model.directory} lacks.`,
        );
      }
    }
    return found;
  }

  /** Guesses up to `count` pronunciations per word. Digits and symbols are spelt out, and known parts are looked up. */
  guess(words: string[], count: number): Words {
    const partsOf = (word: string): string[] => verbalise(word, this.language);
    const letterName = (letter: string): string[] => [`${letter}.`, letter];
    const related = words
      .flatMap(partsOf)
      .flatMap((part) => [part, part.replace(/'s$/, "")])
      .flatMap((part) => [part, withoutAccents(part), ...[...part].flatMap(letterName)]);
    const found = this.lookUp(related);
    const known = (...spellings: string[]): Pronunciation[] | undefined =>
      spellings.map((word) => found.get(word)).find((all) => all?.length);
    const join = (parts: Pronunciation[][]): Pronunciation[] => inSequence(parts).map((reading) => reading.join(" "));
    const sound = (part: string): Pronunciation[] => {
      const listed = part.length === 1 ? known(...letterName(part)) : known(part, withoutAccents(part));
      if (listed) return listed;
      const { possessive } = this.language;
      if (possessive && /.'s$/.test(part)) return sound(part.slice(0, -2)).map(possessive);
      const spelled = join([...part].map((letter) => known(...letterName(letter))?.slice(0, 1) ?? []));
      if (spelled.length > 0 && !/[aeiouy]/.test(withoutAccents(part))) return spelled;
      this.guesser ??= new Guesser(this.alignedDictionary());
      const [best, ...others] = this.guesser.guess(part, count);
      return best === undefined ? [] : [best, ...(part.length <= ACRONYM_LETTERS ? spelled : []), ...others];
    };
    return new Map(
      words.map((word) => [word, [...new Set(join(partsOf(word).map(sound)))].filter(Boolean).slice(0, count)]),
    );
  }

  /** The guesser's training data. It is cached on disk, so calling this early makes the first guess fast. */
  alignedDictionary(): AlignedDictionary {
    const { file } = this.dictionary;
    return cached("aligned-dictionary", [file], fileStamp(file), () => alignDictionary([...this.dictionary.entries()]));
  }

  /** The known pronunciations of a word, or up to `count` guesses if there are none. */
  lookUpOrGuess(written: string, count: number): Pronunciation[] {
    const word = heardWords(written).join(" ");
    const known = this.lookUp([word]).get(word) ?? [];
    return known.length > 0 || count === 0 ? known : (this.guess([word], count).get(word) ?? []);
  }

  soundsLike(description: string, found: Words = this.dictionary.lookUp(wordsIn(description))): Pronunciation[] {
    const phonesByLetter = (word: string, pronunciation: Pronunciation): string[][] | undefined => {
      this.aligner ??= new LetterAligner([...this.dictionary.entries()]);
      const { aligner } = this;
      return aligner.align([word, pronunciation])?.map((unit) => aligner.describe(unit).phones);
    };
    return soundsLike(description, {
      known: (word) => this.withOwn(word, found),
      phones: (written) => this.checkPhones(written),
      phonesByLetter,
    });
  }

  /** Converts phones as the user wrote them to the model's spelling. Throws for an unknown phone. */
  checkPhones(written: string[]): Pronunciation {
    if (written.length === 0) throw new InputError("there are no phones");
    const { phones } = this.model;
    const known = written.map((phone) => {
      // The CMU dictionary marks stress with a digit, which the models do not use.
      const match = phones.includes(phone)
        ? phone
        : phones.find((own) => own.toLowerCase() === phone.toLowerCase().replace(/\d$/, ""));
      if (match === undefined) throw new InputError(`"${phone}" is not a phone`);
      return match;
    });
    return known.join(" ");
  }

  private withOwn(word: string, listed: Words): Pronunciation[] {
    const own = this.own.get(word);
    return [...new Set([...((!own?.replaces && listed.get(word)) || []), ...(own?.pronunciations ?? [])])];
  }

  private addOwn(
    written: string,
    added: Pronunciation[],
    action: Profile["settings"]["training.custom-words-action"],
  ): void {
    const word = heardWords(written.replace(/\(\d+\)$/, "")).join(" ");
    const earlier = this.own.get(word);
    const kept = action === "overwrite_always" ? [] : (earlier?.pronunciations ?? []);
    this.own.set(word, {
      pronunciations: [...kept, ...added],
      replaces: action !== "append" || earlier?.replaces === true,
    });
  }

  private readOwn(
    name: "custom-words" | "sounds-like",
    faults: Fault[],
    fix: string,
    reader: (lines: Line[]) => (rest: string) => Pronunciation[],
  ): void {
    const file = profilePath(this.profile, `training.${name}-file`);
    const lines = contentLines(file, readOptionalText(file, faults) ?? "");
    const read = reader(lines);
    const unusable: Fault[] = [];
    for (const { text, line } of lines) {
      const [word] = text.split(/\s/);
      try {
        this.addOwn(word, read(text.slice(word.length).trim()), this.profile.settings[`training.${name}-action`]);
      } catch (error) {
        unusable.push({ file, line, cause: `${causeOf(error)}, so "${word}" is looked up or guessed instead`, fix });
      }
    }
    this.notices.push(...oncePerFile(unusable));
  }
}
