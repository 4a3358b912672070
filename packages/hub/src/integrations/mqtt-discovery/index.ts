import { defineIntegration } from "../integration.js";
import { serveDiscovery } from "./discovery.js";

/** Shows each room to Home Assistant as a device, through its MQTT discovery. */
export default defineIntegration({
  name: "mqtt-discovery",
  needs: ["settings", "connection", "vocabulary", "sites", "events"],
  start: (services) => (services.settings["home-assistant.discovery"] ? serveDiscovery(services) : undefined),
});
