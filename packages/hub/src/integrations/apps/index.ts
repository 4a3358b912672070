import { defineIntegration } from "../integration.js";
import { serveApps } from "./apps.js";

/** Voice apps, which bring their own sentences over a WebSocket. */
export default defineIntegration({
  name: "apps",
  needs: ["settings", "log", "vocabulary"],
  start: (services) => (services.settings["apps.enabled"] ? serveApps(services) : undefined),
});
