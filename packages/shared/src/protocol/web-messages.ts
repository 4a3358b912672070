import type { Fault } from "../base/errors.js";
import type { Intent } from "./intent.js";
import type { IntentMessage, Message, RejectedMessage, SiteState } from "./messages.js";
import type { HeardWord, RejectionReason } from "./transcript.js";

// What the hub tells its page. docs/http.md explains it.

export interface RoomView extends SiteState {
  id: string;
  online: boolean;
}

export interface VocabularyView {
  version: number;
  intents: string[];
  faults: Fault[];
  notices: Fault[];
  guesses: { word: string; phones: string[] }[];
}

/** Which speech engine is in use, and why. With a `fix`, a better one could be. */
export interface EngineView {
  name: string;
  detail: string;
  fix?: string;
}

/** A command that was typed or uploaded. */
export interface Trial extends Intent {
  words: HeardWord[];
  transcribe_seconds: number;
  rejected?: { reason: RejectionReason; text: string; confidence: number };
  acted: boolean;
  reply?: string;
}

export interface FeedEvents {
  start: { rooms: RoomView[]; heard: (IntentMessage | RejectedMessage)[] };
  room: RoomView;
  removed: { id: string };
  level: { id: string } & Message<"siteLevel">;
  heard: IntentMessage | RejectedMessage;
  vocabulary: VocabularyView;
  engine: EngineView;
  broker: { isUp: boolean };
}
