import type { Intent } from "#shared/protocol/intent";
import type { Transcript } from "#shared/protocol/transcript";
import { Announcer } from "../hermes/publisher.js";
import type { House } from "../house.js";
import { type Answer, answer } from "./skills.js";

/** Acts on a command that came from no session, and replies in the site if there is one. Undefined without a broker. */
export async function actOn(
  house: House,
  siteId: string,
  intent: Intent,
  heard: Pick<Transcript, "words" | "seconds">,
): Promise<Answer | undefined> {
  const announcer = new Announcer(house);
  const message = announcer.intentMessage({ siteId }, intent, heard);
  if (!announcer.understood({ siteId }, message)) return undefined;
  const reply = await answer(house, message);
  if (reply.text && house.sites.get(siteId)?.isOnline) void house.speaker.say(siteId, { text: reply.text });
  return reply;
}
