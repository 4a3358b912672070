import type { EventEmitter } from "node:events";
import type { Log } from "#shared/base/log";
import type { Connection } from "#shared/mqtt/connection";
import type { IntentMessage, RejectedMessage } from "#shared/protocol/messages";
import type { Settings } from "#shared/settings/schema";
import type { Dispatcher } from "./asr/remote/dispatcher.js";
import type { SpeechService } from "./asr/service.js";
import type { Vocabulary } from "./profile/vocabulary.js";
import type { Sites } from "./sites/sites.js";
import type { Speaker } from "./sites/speaker.js";

export interface HubEvents {
  intent: [IntentMessage];
  rejected: [RejectedMessage];
  /** A room has begun to listen. */
  listening: [siteId: string];
}

/** Acts on some intents within the hub. */
export interface Skill {
  takes(intent: IntentMessage): boolean;
  /** What to say. It throws if the intent failed; the message of a `SpokenError` is said too. */
  answer(intent: IntentMessage): Promise<string | undefined> | string | undefined;
}

export class SpokenError extends Error {}

/** The parts of a hub that dialogue and integrations work with. The core does not know the integrations. */
export interface House {
  settings: Settings;
  log: Log;
  connection: Connection;
  vocabulary: Vocabulary;
  asr: SpeechService;
  dispatcher: Dispatcher;
  sites: Sites;
  speaker: Speaker;
  skills: Set<Skill>;
  events: EventEmitter<HubEvents>;
}
