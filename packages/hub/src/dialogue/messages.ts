import { randomUUID } from "node:crypto";
import type { Intent } from "#shared/protocol/intent";
import type { CommandOrigin, IntentMessage, RejectedMessage } from "#shared/protocol/messages";
import { heardText, type RejectionReason, type Transcript } from "#shared/protocol/transcript";
import type { CommandSource } from "./output.js";

export function commandOrigin({ siteId, sessionId = "" }: CommandSource, room: string): CommandOrigin {
  return { id: randomUUID(), site_id: siteId, room, session_id: sessionId, timestamp: new Date().toISOString() };
}

/** A room that was spoken, in the slot `roomSlot`, wins over the room of the satellite. */
export function intentMessage(
  origin: CommandOrigin,
  intent: Intent,
  { words, seconds }: Pick<Transcript, "words" | "seconds">,
  roomSlot: string,
): IntentMessage {
  const spokenRoom = intent.slots[roomSlot];
  const room = typeof spokenRoom === "string" ? spokenRoom : origin.room;
  return { ...intent, words, transcribe_seconds: seconds, ...origin, room, site_room: origin.room };
}

export function rejectedMessage(
  origin: CommandOrigin,
  transcript: Transcript,
  reason: RejectionReason,
): RejectedMessage {
  const { confidence, words, seconds } = transcript;
  return { reason, text: heardText(transcript), confidence, words, transcribe_seconds: seconds, ...origin };
}
