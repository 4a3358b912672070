import { defineIntegration } from "../integration.js";
import { HomeAssistant } from "./home-assistant.js";
import { languageNotices } from "./notices.js";

/** Controls the entities that Home Assistant exposes. */
export default defineIntegration({
  name: "home-assistant",
  needs: ["settings", "log", "vocabulary", "events"],
  notices: ({ profile }) => languageNotices(profile),
  start(services) {
    const url = services.settings["home-assistant.url"];
    if (url === undefined) return undefined;
    const skill = new HomeAssistant(services, url);
    return { skill, close: () => skill.close() };
  },
});
