import { defineIntegration } from "../integration.js";
import { OwnTimerSentences } from "./own-sentences.js";
import { TimerSkill, timerSentences, timerWording } from "./timer-skill.js";

/** Kitchen timers, set by voice. */
export default defineIntegration({
  name: "timers",
  needs: ["settings", "log", "connection", "vocabulary", "sites", "speaker", "events"],
  sentences(trained) {
    const wording = timerWording(trained);
    return wording && timerSentences(wording, trained.profile.settings);
  },
  notices: (trained) => new OwnTimerSentences(trained).notices,
  start(services) {
    const wording = timerWording(services.vocabulary.trained);
    const skill = wording && new TimerSkill(services, wording);
    return skill && { skill, close: () => skill.close() };
  },
});
