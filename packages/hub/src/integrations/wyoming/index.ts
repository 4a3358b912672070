import { HomeAssistant } from "../home-assistant/home-assistant.js";
import { defineIntegration } from "../integration.js";
import { serveWyoming } from "./server.js";

/** Wake word, speech to text and intents for Home Assistant's own voice devices. */
export default defineIntegration({
  name: "wyoming",
  needs: ["settings", "log", "vocabulary", "asr"],
  start(services, earlier) {
    if (!services.settings["wyoming.enabled"]) return undefined;
    const homeAssistant = earlier.map(({ skill }) => skill).find((skill) => skill instanceof HomeAssistant);
    return serveWyoming(services, homeAssistant);
  },
});
