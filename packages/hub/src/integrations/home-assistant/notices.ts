import type { Fault } from "#shared/base/errors";
import { languageFile } from "#shared/language/language-files";
import { type Profile, placeOf, profilePath } from "#shared/settings/profile";
import { SENTENCES_FILE } from "./house-sentences.js";
import { ownData } from "./language-data.js";

/** What the integration lacks in the profile's language. */
export function languageNotices(profile: Profile): Fault[] {
  const { settings } = profile;
  if (settings["home-assistant.url"] === undefined) return [];
  const [code, place] = [settings["language.code"], placeOf(profile, "language.code")];
  const notices: Fault[] = [];
  if (settings["home-assistant.sentences"] && !languageFile(code, SENTENCES_FILE))
    notices.push({
      ...place,
      cause: `there are no built-in sentences for Home Assistant in "${code}"`,
      fix: `Write your own in ${profilePath(profile, "training.custom-sentences-directory")}, and set home-assistant.sentences to false`,
    });
  if (!ownData(code)) {
    const cause = `the replies for Home Assistant are in English, since there are none in "${code}"`;
    notices.push({ ...place, cause, fix: "Give your own in dialogue.replies" });
    if (!settings["home-assistant.allow-unlocking"])
      notices.push({
        ...place,
        cause: `Earshot does not know what doors are called in "${code}", so it opens no cover without a class, and may miss a switch or script that opens a door`,
        fix: 'In Home Assistant, give each cover a class under "Show as", and give each such switch or script an alias that ends in "door"',
      });
  }
  return notices;
}
