import { isDeepStrictEqual } from "node:util";
import { causeOf, describeFault, type Fault } from "#shared/base/errors";
import { languageFile } from "#shared/language/language-files";
import { placeOf } from "#shared/settings/profile";
import { willBeNeural } from "../../asr/engines/choice.js";
import type { Skill } from "../../dialogue/skills.js";
import type { TrainedSentences } from "../../sentences/trained.js";
import { defineIntegration } from "../integration.js";
import { AlarmSkill } from "./alarm-skill.js";
import { OwnTimerSentences } from "./own-sentences.js";
import { Ringer, type TimerParts } from "./ringer.js";
import { timerSentences, usersIntents } from "./sentences.js";
import { areTimersOn, TimerSkill, timerWording } from "./timer-skill.js";
import type { Wording } from "./wording.js";

/** Kitchen timers, alarms and reminders, set by voice. */
export default defineIntegration({
  name: "timers",
  needs: ["settings", "log", "connection", "vocabulary", "sites", "speaker", "events"],
  sentences(trained) {
    const wording = timerWording(trained);
    return wording && timerSentences(wording, trained.profile.settings, usersIntents(trained));
  },
  notices: (trained) => [
    ...new OwnTimerSentences(trained).notices,
    ...(trained.profile.settings["timers.enabled"] ? missingFiles(trained) : []),
  ],
  start(parts) {
    const { vocabulary, log } = parts;
    tellLimits(parts);
    const wording = timerWording(vocabulary.trained);
    if (!wording) return undefined;
    followEdits(parts, wording);
    const ringer = new Ringer(parts);
    const skills = [new TimerSkill(parts, ringer, wording), new AlarmSkill(parts, ringer, wording)];
    const skill: Skill = {
      takes: (message) =>
        !usersIntents(vocabulary.trained).includes(message.intent.name) && skills.some((each) => each.takes(message)),
      answer: (message) => skills.find((each) => each.takes(message))?.answer(message),
    };
    const left = usersIntents(vocabulary.trained);
    if (left.length > 0)
      log.info(`These are left to your own skill, since your sentences have some: ${left.join(", ")}.`);
    return {
      skill,
      close() {
        for (const part of [ringer, ...skills]) part.close();
      },
    };
  },
});

function missingFiles({ profile }: TrainedSentences): Fault[] {
  const code = profile.settings["language.code"];
  const missing = ["timers.yml", "timers.ini", "alarms.ini", "times.ini"].filter((name) => !languageFile(code, name));
  if (missing.length === 0) return [];
  const lost = missing[0].startsWith("timers") ? "timers, alarms" : "alarms";
  const cause = `there are no built-in ${lost} or reminders in the language "${code}"`;
  const fix = `To have them, write ${missing.join(", ")} in Earshot's folder profiles/${code}/language`;
  return [{ ...placeOf(profile, "language.code"), cause, fix }];
}

/** These are no warnings, since the user has done nothing wrong and may want neither. */
function tellLimits({ vocabulary: { trained }, log }: TimerParts): void {
  if (!areTimersOn(trained)) return;
  for (const notice of missingFiles(trained)) log.info(describeFault(notice));
  if (!trained.graph.givingWay.has("SetReminder") || willBeNeural(trained.profile)) return;
  const isChosen = trained.profile.settings["speech-to-text.engine"] !== "auto";
  const fix = `${isChosen ? "set speech-to-text.engine to auto, and " : ""}run: earshot download-profile`;
  log.info(`Reminders can only be typed, because SoundSwallower cannot hear free words. To say them, ${fix}`);
}

/** The built-in sentences go when the user writes an intent of their name, and come back when it is removed. */
function followEdits({ vocabulary, settings, log }: TimerParts, wording: Wording): void {
  let left = usersIntents(vocabulary.trained);
  vocabulary.on("change", () => {
    if (isDeepStrictEqual(left, usersIntents(vocabulary.trained))) return;
    left = usersIntents(vocabulary.trained);
    vocabulary
      .setSentences("timers", timerSentences(wording, settings, left))
      .catch((error) => log.warn(`The sentences of alarms and reminders were not updated: ${causeOf(error)}`));
  });
}
