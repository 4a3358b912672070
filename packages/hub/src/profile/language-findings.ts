// What a profile cannot have in its language.

import type { Fault } from "#shared/base/errors";
import { contentLines, readOptionalText } from "#shared/base/text-file";
import { languageFor } from "#shared/language/language";
import { codeOfName, isWhisperLanguage } from "#shared/language/language-codes";
import { completeLanguages } from "#shared/language/language-files";
import { isUnspaced } from "#shared/language/words";
import { isBuiltIn, type Profile, placeOf, profilePath } from "#shared/settings/profile";
import { hasSphinxModel, RESPELLING_CURE, whyNoPronunciations } from "#shared/sphinx/model-files";
import type { TrainedSentences } from "../sentences/trained.js";

/** A fault if no model can hear the language. A model or an engine that the user has named may know any. */
export function unknownLanguage(profile: Profile): Fault[] {
  const { settings } = profile;
  const code = settings["language.code"];
  const isUsualModel =
    ["auto", "whisper"].includes(settings["speech-to-text.engine"]) && !settings["speech-to-text.model"];
  if (!isUsualModel || hasSphinxModel(profile) || isWhisperLanguage(code)) return [];
  const meant = codeOfName(code);
  const fix = meant
    ? `Write its code: ${meant}`
    : "Write a code such as de or pt-BR, as docs/languages.md describes, or name a Sphinx model in speech-to-text.acoustic-model";
  return [
    { ...placeOf(profile, "language.code"), cause: `"${code}" is not the code of a language that Whisper knows`, fix },
  ];
}

/** Notices for the sentences that their language serves less well. */
export function languageNotices({ profile, graph }: TrainedSentences): Fault[] {
  const code = profile.settings["language.code"];
  const { isComplete, hasNumberWords } = languageFor(code);
  if (isBuiltIn(profile.directory) && !isComplete) {
    const cause = `there are no sample sentences in "${code}", and these are in another language`;
    const fix = `Write your own in a profile, or choose one of ${completeLanguages().join(", ")}`;
    return [{ ...placeOf(profile, "language.code"), cause, fix }];
  }
  const steps = hasNumberWords ? [] : graph.arcs.flat().map(({ step }) => step);
  const number = steps.find((step) => step?.kind === "word" && step.amount !== undefined);
  if (number?.kind !== "word") return [];
  const cause = `Earshot has no words for numbers in "${code}", so they match only where they are written in digits`;
  return [{ ...number.place, cause, fix: "Add the words that you need beside the digits, as in (1..9 | word:5!int)" }];
}

/** A notice for the first word of the user's own that is taken letter by letter, and so never looked up. */
function unspacedPronunciations(profile: Profile): Fault[] {
  const { split } = languageFor(profile.settings["language.code"]);
  const file = profilePath(profile, "training.custom-words-file");
  const line = contentLines(file, readOptionalText(file, []) ?? "").find(({ text }) => {
    const [word] = text.split(/[\s(]/);
    return isUnspaced(word) && split(word).length > 1;
  });
  const cause = "in a script without spaces, only the pronunciations of single letters have an effect";
  return line ? [{ file, line: line.line, cause, fix: "Give each letter a line of its own" }] : [];
}

/** Notices for the pronunciations that the user gave, and that nothing uses. */
export function unusedPronunciations(profile: Profile): Fault[] {
  const reason = whyNoPronunciations(profile);
  if (!reason) return unspacedPronunciations(profile);
  const files = (["training.custom-words-file", "training.sounds-like-file"] as const)
    .map((key) => profilePath(profile, key))
    .filter((file) => contentLines(file, readOptionalText(file, []) ?? "").length > 0);
  const places = [...files.map((file) => ({ file })), ...[profile.places["training.base-dictionary"] ?? []].flat()];
  return places.map((place) => ({
    ...place,
    cause: `these pronunciations have no effect: ${reason}`,
    fix: RESPELLING_CURE,
  }));
}
