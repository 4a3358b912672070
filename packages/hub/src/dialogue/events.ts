import type { EventEmitter } from "node:events";
import type { IntentMessage, RejectedMessage } from "#shared/protocol/messages";

/** What the page, the integrations and users of the library can follow. */
export type HubEvents = EventEmitter<{
  intent: [IntentMessage];
  rejected: [RejectedMessage];
  /** A room has begun to listen. */
  listening: [siteId: string];
}>;
