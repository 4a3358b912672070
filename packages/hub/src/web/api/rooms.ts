import { messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import { refuse } from "../errors.js";
import { type Api, type Call, jsonOf, textOf } from "../requests.js";
import type { Uses } from "../services.js";
import { roomView } from "../views.js";

export function roomRoutes(api: Api, parts: Uses<"settings" | "connection" | "sites" | "speaker" | "speech">): void {
  const { sites, connection, settings, speaker, speech } = parts;
  const siteOf = (call: Call, mustBeOnline = true): string => {
    const site = sites.get(call.req.param("id") ?? "") ?? refuse("not-found", "There is no such site.");
    if (!connection.isUp) refuse("no-broker", "The broker cannot be reached.");
    if (mustBeOnline && !site.isOnline) refuse("conflict", "That satellite is offline.");
    return site.id;
  };

  api.get("/api/rooms", (c) => c.json(sites.all.map((site) => roomView(parts, site))));

  api.patch("/api/rooms/:id", async (c) => {
    connection.publish(topics.siteSet(siteOf(c)), await jsonOf(c, settings, messages.siteSet), 1);
    return c.body(null, 202);
  });

  api.post("/api/rooms/:id/say", async (c) => {
    const [id, text] = [siteOf(c), (await textOf(c, settings)).trim()];
    // Make the speech first, so that a failure reaches the caller and not only the log.
    await speech.speechFor(text || refuse("bad-input", "There is no text to speak."));
    void speaker.say(id, { text });
    return c.body(null, 202);
  });

  api.post("/api/rooms/:id/listen", (c) => {
    connection.publish(topics.siteListen(siteOf(c)), "", 1);
    return c.body(null, 202);
  });

  api.delete("/api/rooms/:id", (c) => {
    sites.remove(siteOf(c, false));
    return c.body(null, 202);
  });
}
