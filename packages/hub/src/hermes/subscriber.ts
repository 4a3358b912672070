import { randomUUID } from "node:crypto";
import type { Connection } from "#shared/mqtt/connection";
import { messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import type { Dialogue } from "../dialogue/dialogue.js";
import type { IntentFilter } from "../dialogue/intent-filter.js";
import type { Sites } from "../sites/sites.js";

interface Parts {
  connection: Connection;
  sites: Sites;
  dialogue: Dialogue;
  intentFilter: IntentFilter;
}

/** Turns the messages of satellites and skills into the dialogue's events. */
export function subscribeDialogue(parts: Parts): void {
  subscribeRooms(parts);
  subscribeSkills(parts);
  // Audio may have been lost, and an intent could only be late.
  parts.connection.on("down", () => parts.dialogue.handle({ kind: "reset" }));
}

function subscribeRooms({ connection, sites, dialogue }: Parts): void {
  connection.onJson(topics.wake("+"), messages.wake, ({ sessionId, ...wake }, [wakewordId]) => {
    const session = { ...wake, sessionId: sessionId ?? randomUUID(), wakewordId, customData: wakewordId };
    if (!sites.isMuted(wake.siteId)) dialogue.handle({ kind: "wake", session, isIdGiven: sessionId !== undefined });
  });
  connection.onBytes(topics.siteListen("+"), (_, [siteId]) => {
    const session = { siteId, sessionId: randomUUID() };
    dialogue.handle({ kind: "start", session, isNotification: false, canBeEnqueued: false, question: {} });
  });
  for (const service of ["hotword", "asr"] as const) {
    for (const isOn of [true, false])
      connection.onJson(topics.toggle(service, isOn), messages.toggle, (toggle) => sites.toggle(service, isOn, toggle));
  }
}

function subscribeSkills({ connection, sites, dialogue, intentFilter }: Parts): void {
  connection.onJson(topics.startSession, messages.startSession, ({ init, ...start }) => {
    const { type, canBeEnqueued, ...question } = init;
    for (const siteId of sites.idsFor(start.siteId)) {
      const session = { ...start, siteId, sessionId: randomUUID() };
      dialogue.handle({ kind: "start", session, isNotification: type === "notification", canBeEnqueued, question });
    }
  });
  connection.onJson(topics.continueSession, messages.continueSession, ({ sessionId, customData, ...question }) =>
    dialogue.handle({ kind: "continue", sessionId, customData, question }),
  );
  connection.onJson(topics.endSession, messages.endSession, (message) => dialogue.handle({ kind: "end", ...message }));
  connection.onJson(topics.configure, messages.configure, ({ intents }) => {
    intentFilter.switches = intents;
  });
}
