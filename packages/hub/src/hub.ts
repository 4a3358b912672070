import { EventEmitter } from "node:events";
import { loadCues } from "#shared/audio/cues";
import { causeOf } from "#shared/base/errors";
import { type Log, withoutFloods } from "#shared/base/log";
import { Connection } from "#shared/mqtt/connection";
import { announce } from "#shared/mqtt/mdns";
import { fixedRoute } from "#shared/mqtt/route";
import { topics } from "#shared/protocol/topics";
import type { EngineChoice } from "./asr/engines/choice.js";
import type { DecoderSetup } from "./asr/pool/transcribers.js";
import { Dispatcher } from "./asr/remote/dispatcher.js";
import { SpeechService } from "./asr/service.js";
import { offerOf } from "./broker/announcement.js";
import type { Broker } from "./broker/embedded-broker.js";
import { Dialogue } from "./dialogue/dialogue.js";
import type { House, HubEvents } from "./house.js";
import { serveApps } from "./integrations/apps/apps.js";
import { serveDiscovery } from "./integrations/home-assistant/discovery.js";
import { HomeAssistant } from "./integrations/home-assistant/home-assistant.js";
import { TimerSkill, timerSentences, timerWording } from "./integrations/timers/timer-skill.js";
import { serveWyoming } from "./integrations/wyoming/server.js";
import { answerSentences } from "./profile/answers.js";
import type { TrainedProfile } from "./profile/training.js";
import { Vocabulary } from "./profile/vocabulary.js";
import { serveVocabulary } from "./profile/vocabulary-topics.js";
import { Sites } from "./sites/sites.js";
import { Speaker } from "./sites/speaker.js";
import { serveVerifier } from "./sites/wake-checks.js";
import { serveWeb } from "./web/server.js";

/** Two rooms can speak at once from the start. More decoders follow when more do. */
const WARM_DECODERS = 2;

export interface Hub extends EventEmitter<HubEvents> {
  /** The broker in use, embedded or not. */
  brokerUrl: string;
  brokerTlsUrl?: string;
  /** Where voice apps connect, if they can. */
  appsUrl?: string;
  /** Where the page and the HTTP API are, if they are served. */
  pageUrl?: string;
  wyomingUrl?: string;
  engine: EngineChoice;
  /** How many intents a command can have. */
  intentCount: number;
  /** Resolves once the hub takes commands. With an outside broker that is down, this can be much later. */
  whenOnline(signal?: AbortSignal): Promise<void>;
  stop(): Promise<void>;
}

type Own = <Part extends { close(): unknown }>(part: Part) => Part;

/** Starts the hub, with the embedded broker unless the settings name another. */
export async function startHub(trained: TrainedProfile, log: Log): Promise<Hub> {
  const started: { close(): unknown }[] = [];
  const own: Own = (part) => {
    started.push(part);
    return part;
  };
  const stop = async (): Promise<void> => {
    for (const part of started.splice(0).reverse()) await part.close();
  };
  try {
    const { house, broker } = await startCore(trained, withoutFloods(log), log, own);
    const { settings, connection, events, vocabulary } = house;
    const wording = timerWording(trained);
    if (wording) house.skills.add(own(new TimerSkill(house, wording)));
    const apps = settings["apps.enabled"] ? own(await serveApps(house)) : undefined;
    const url = settings["home-assistant.url"];
    const homeAssistant = url === undefined ? undefined : own(new HomeAssistant(house, url));
    if (homeAssistant) house.skills.add(homeAssistant);
    if (settings["home-assistant.discovery"]) own(serveDiscovery(house));
    const wyoming = settings["wyoming.enabled"] ? own(await serveWyoming(house, homeAssistant)) : undefined;
    const web = settings["http.enabled"] ? own(await serveWeb(house)) : undefined;
    const announcement = broker.offer && (await announce(broker.offer, settings, house.log));
    if (announcement) own(announcement);
    const whenOnline = (signal?: AbortSignal): Promise<void> => connection.whenUp(signal);
    return Object.assign(events, {
      brokerUrl: broker.url,
      brokerTlsUrl: broker.tlsUrl,
      appsUrl: apps?.url,
      pageUrl: web?.url,
      wyomingUrl: wyoming?.url,
      engine: house.asr.engine,
      intentCount: vocabulary.usualIntents.length,
      whenOnline,
      stop,
    });
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Whatever others can cause at will goes to `log`, which has no floods. */
async function startCore(
  trained: TrainedProfile,
  log: Log,
  fullLog: Log,
  own: Own,
): Promise<{ house: House; broker: Omit<Broker, "close"> }> {
  const cues = loadCues(trained.profile);
  const vocabulary = own(new Vocabulary(trained, fullLog));
  const { settings } = vocabulary;
  const named = settings["mqtt.broker"];
  const broker = named
    ? { url: named, offer: offerOf(named) }
    : own(await (await import("./broker/embedded-broker.js")).startBroker(trained.profile, fullLog));
  const route = fixedRoute(broker.url, trained.profile);
  const wording = timerWording(trained);
  const additions = new Map([["answers", answerSentences(settings)]]);
  if (wording) additions.set("timers", timerSentences(wording, settings));
  await vocabulary.start(additions);
  const setup = (): DecoderSetup => ({ ...vocabulary.trained, usualIntents: vocabulary.usualIntents });
  const onFallbackError = (error: unknown): void => log.warn(causeOf(error));
  const first = setup();
  const asr = own(await SpeechService.start(first, log, { warmDecoders: WARM_DECODERS, onFallbackError }));
  // The sentences may have changed while the model was loading.
  if (first.grammar !== vocabulary.trained.grammar) asr.use(setup());
  vocabulary.on("change", () => asr.use(setup()));

  const connection = own(new Connection({ route, statusTopic: topics.hubStatus, settings, log: fullLog }));
  const dispatcher = own(new Dispatcher(connection, asr.pool, setup, log));
  asr.decoders = dispatcher;
  vocabulary.on("change", () => dispatcher.shareGrammar());
  const core = { settings, log, connection, vocabulary, asr, dispatcher, sites: new Sites(connection, settings) };
  const house: House = {
    ...core,
    speaker: own(new Speaker(core, cues)),
    skills: new Set(),
    events: new EventEmitter(),
  };
  own(new Dialogue(house));
  serveVerifier(connection, asr.wakeChecker);
  serveVocabulary(house);
  return { house, broker };
}
