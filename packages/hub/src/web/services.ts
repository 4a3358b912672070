import type { Log } from "#shared/base/log";
import type { Connection } from "#shared/mqtt/connection";
import type { Settings } from "#shared/settings/schema";
import type { Dispatcher } from "../asr/remote/dispatcher.js";
import type { SpeechService } from "../asr/service.js";
import type { HubEvents } from "../dialogue/events.js";
import type { CommandPipeline } from "../dialogue/pipeline.js";
import type { Health } from "../health/health.js";
import type { Vocabulary } from "../profile/vocabulary.js";
import type { Sites } from "../sites/sites.js";
import type { Speaker } from "../sites/speaker.js";
import type { SpeechCache } from "../tts/speech-cache.js";

interface WebServices {
  settings: Settings;
  log: Log;
  connection: Connection;
  vocabulary: Vocabulary;
  asr: Pick<SpeechService, "transcribe" | "engine" | "pool">;
  dispatcher: Pick<Dispatcher, "workers" | "retries">;
  sites: Sites;
  speaker: Pick<Speaker, "say">;
  speech: Pick<SpeechCache, "speechFor">;
  pipeline: Pick<CommandPipeline, "actOn">;
  events: HubEvents;
  health: Pick<Health, "problems">;
}

/** The parts of the hub that a module of the web server uses. Without a list, all that the server uses. */
export type Uses<Names extends keyof WebServices = keyof WebServices> = Pick<WebServices, Names>;
