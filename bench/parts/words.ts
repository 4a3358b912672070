import { digest } from "#shared/base/cache";
import { editDistance } from "#shared/base/suggest";
import { Dictionary } from "#shared/language/pronunciation/dictionary";
import { alignDictionary, Guesser } from "#shared/language/pronunciation/guesser";
import { findProfileDirectory, readProfile } from "#shared/settings/profile";
import { bundledModel } from "#shared/sphinx/model-files";
import { type Corpus, profileOf } from "../support/corpus.js";
import { earshotBatch, writeClips } from "../support/decoders.js";
import { percent, progress, type Row } from "../support/report.js";

/** One word in 64 is held out, with all its pronunciations. The best guess is scored against the nearest of them. */
function measureGuesser(language: string): string {
  const dictionary = new Dictionary(
    bundledModel(readProfile(findProfileDirectory(language, {}), [], {}, [])).dictionary,
  );
  const isHeldOut = (word: string): boolean => Number.parseInt(digest(word).slice(0, 2), 16) < 4;
  const entries = [...dictionary.entries()];
  const guesser = new Guesser(alignDictionary(entries.filter(([word]) => !isHeldOut(word))));
  const results = [...dictionary.lookUp(entries.map(([word]) => word).filter(isHeldOut))].map(([word, known]) => {
    const guess = guesser.guess(word, 1)[0]?.split(" ") ?? [];
    const scored = known.map((phones) => ({
      errors: editDistance(phones.split(" "), guess),
      length: phones.split(" ").length,
    }));
    return scored.reduce((a, b) => (b.errors < a.errors ? b : a));
  });
  const [errors, phones] = (["errors", "length"] as const).map((key) =>
    results.reduce((sum, result) => sum + result[key], 0),
  );
  return `${percent(results.map((result) => result.errors > 0)).toFixed(1)} %, ${((100 * errors) / phones).toFixed(1)} % on ${results.length} words`;
}

export async function measureWords(corpus: Corpus): Promise<Row[]> {
  progress("Pronunciation guesses, and French");
  const commands = corpus.homeCommands("fr");
  const profile = profileOf(
    commands.map(({ text }) => text),
    "fr",
  );
  const { outcomes } = await earshotBatch(profile, writeClips(commands.map(({ samples }) => samples)));
  const right = percent(outcomes.map(({ acted }, index) => acted?.intent.name === String(index)));
  const pieces = corpus.talkPieces().slice(0, 200);
  const talk = await earshotBatch(profile, writeClips(pieces.map(({ samples }) => samples)));
  return [
    {
      what: `French home commands right, of ${commands.length} (synthetic voices)`,
      target: "90 %",
      earshot: `${right.toFixed(1)} %`,
    },
    {
      what: `… pieces of English talk taken for one, of ${pieces.length}`,
      earshot: `${percent(talk.outcomes.map(({ acted }) => !!acted)).toFixed(1)} %`,
    },
    {
      what: "Guessed pronunciations, English: word and phone errors",
      target: "35 %, 9 %",
      earshot: measureGuesser("en"),
    },
    { what: "… French", earshot: measureGuesser("fr") },
  ];
}
