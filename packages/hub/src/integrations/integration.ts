import type { Fault } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import type { Connection } from "#shared/mqtt/connection";
import type { Settings } from "#shared/settings/schema";
import type { SpeechService } from "../asr/service.js";
import type { HubEvents } from "../dialogue/events.js";
import type { Skill } from "../dialogue/skills.js";
import type { Vocabulary } from "../profile/vocabulary.js";
import type { SentenceSet } from "../sentences/syntax.js";
import type { TrainedSentences } from "../sentences/trained.js";
import type { Sites } from "../sites/sites.js";
import type { Speaker } from "../sites/speaker.js";

/** The parts of the hub that an integration may ask for. */
export interface Services {
  settings: Settings;
  log: Log;
  connection: Connection;
  vocabulary: Vocabulary;
  asr: Pick<SpeechService, "transcribe" | "transcribeOpen" | "wakeChecker">;
  sites: Sites;
  speaker: Pick<Speaker, "say">;
  events: HubEvents;
}

/** The port for all that connects the hub to something else, or gives it a skill. */
export interface Integration<Need extends keyof Services = keyof Services> {
  name: string;
  /** `start` is handed these and no others. */
  needs: readonly Need[];
  /** Sentences that are heard from the start. Add later ones with `vocabulary.setSentences`. */
  sentences?(trained: TrainedSentences): SentenceSet | undefined;
  /** What a user should know about how their own sentences and the integration get along. */
  notices?(trained: TrainedSentences): Fault[];
  /** Gives nothing if the settings switch it off. `earlier` are the integrations that are running already. */
  start(
    services: Pick<Services, Need>,
    earlier: readonly RunningIntegration[],
  ): RunningIntegration | undefined | Promise<RunningIntegration | undefined>;
}

export interface RunningIntegration {
  /** Acts on the integration's own intents. */
  skill?: Skill;
  /** Where it takes connections, if it does. `clients` says from whom, for the log. */
  address?: { url: string; clients: string };
  close?(): unknown;
}

/** Makes TypeScript check that `start` uses only what `needs` lists. */
export function defineIntegration<const Need extends keyof Services>(integration: Integration<Need>): Integration {
  return integration;
}

export function servicesFor({ needs }: Integration, services: Services): Services {
  return Object.fromEntries(needs.map((need) => [need, services[need]])) as unknown as Services;
}
