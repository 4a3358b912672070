import { messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import type { House } from "../../house.js";
import { type Api, type Call, jsonOf, refuse, textOf } from "../requests.js";
import { roomView } from "../views.js";

export function roomRoutes(api: Api, house: House): void {
  const { sites, connection, settings, speaker } = house;
  const siteOf = (call: Call, mustBeOnline = true): string => {
    const site = sites.get(call.req.param("id") ?? "") ?? refuse(404, "There is no such site.");
    if (!connection.isUp) refuse(503, "The broker cannot be reached.");
    if (mustBeOnline && !site.isOnline) refuse(409, "That satellite is offline.");
    return site.id;
  };

  api.get("/api/rooms", (c) => c.json(sites.all.map((site) => roomView(house, site))));

  api.patch("/api/rooms/:id", async (c) => {
    connection.publish(topics.siteSet(siteOf(c)), await jsonOf(c, settings, messages.siteSet), 1);
    return c.body(null, 202);
  });

  api.post("/api/rooms/:id/say", async (c) => {
    const [id, text] = [siteOf(c), (await textOf(c, settings)).trim()];
    // A voice that fails is told to the caller, and not only to the log.
    await speaker.speech.speechFor(text || refuse(400, "There is no text to speak."));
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
