import { loadCues } from "#shared/audio/cues";
import { causeOf } from "#shared/base/errors";
import { type Log, rateLimitedLog } from "#shared/base/log";
import { Connection } from "#shared/mqtt/connection";
import { announce } from "#shared/mqtt/mdns";
import { fixedRoute } from "#shared/mqtt/route";
import { topics } from "#shared/protocol/topics";
import type { Profile } from "#shared/settings/profile";
import type { EngineChoice } from "./asr/engines/choice.js";
import type { DecoderSetup } from "./asr/pool/transcribers.js";
import { Dispatcher } from "./asr/remote/dispatcher.js";
import { SpeechService } from "./asr/service.js";
import { offerOf } from "./broker/announcement.js";
import type { Broker } from "./broker/embedded-broker.js";
import { Closables } from "./closables.js";
import type { HubEvents } from "./dialogue/events.js";
import type { Skills } from "./dialogue/skills.js";
import { Health } from "./health/health.js";
import { loadIntegrations } from "./integrations/index.js";
import { type Integration, type RunningIntegration, type Services, servicesFor } from "./integrations/integration.js";
import { answerSentences } from "./profile/answers.js";
import type { TrainedProfile } from "./profile/training.js";
import { Vocabulary } from "./profile/vocabulary.js";
import { serveVocabulary } from "./profile/vocabulary-topics.js";
import type { SentenceSet } from "./sentences/syntax.js";
import { serveWakeChecks } from "./sites/wake-checks.js";
import { serveWeb } from "./web/server.js";
import { wireDialogue } from "./wiring.js";

/** Two rooms can speak at once from the start. More decoders are started when more rooms do. */
const WARM_DECODERS = 2;

type Addresses = Map<string, NonNullable<RunningIntegration["address"]>>;

export interface Hub extends HubEvents {
  /** The broker in use, embedded or not. */
  brokerUrl: string;
  brokerTlsUrl?: string;
  /** Where the page and the HTTP API are, if they are served. */
  pageUrl?: string;
  /** Where integrations take connections, by their names. */
  addresses: Addresses;
  engine: EngineChoice;
  /** How many intents a command can have. */
  intentCount: number;
  /** Resolves once the hub takes commands. With an outside broker that is down, this can be much later. */
  whenOnline(signal?: AbortSignal): Promise<void>;
  stop(): Promise<void>;
}

/** Starts the hub, with the embedded broker unless the settings name another. */
export async function startHub(trained: TrainedProfile, log: Log): Promise<Hub> {
  const started = new Closables();
  try {
    return await startParts(trained, log, started);
  } catch (error) {
    await started.close();
    throw error;
  }
}

async function startParts(trained: TrainedProfile, fullLog: Log, started: Closables): Promise<Hub> {
  // Most parts log things that a client can cause at will, so their log is rate-limited.
  const log = rateLimitedLog(fullLog);
  const cues = loadCues(trained.profile);
  const vocabulary = started.add(new Vocabulary(trained, fullLog));
  const { settings } = vocabulary;
  const broker = started.add(await brokerFor(trained.profile, fullLog));
  const route = fixedRoute(broker.url, trained.profile);
  const integrations = await loadIntegrations();
  await vocabulary.start(builtInSentences(trained, integrations));
  const asr = started.add(await startAsr(vocabulary, log));

  const connection = started.add(new Connection({ route, statusTopic: topics.hubStatus, settings, log: fullLog }));
  const dispatcher = started.add(new Dispatcher(connection, asr.pool, () => decoderSetup(vocabulary), log));
  asr.decoders = dispatcher;
  vocabulary.on("change", () => dispatcher.shareGrammar());
  const { skills, speech, pipeline, ...rooms } = wireDialogue({ log, connection, vocabulary, asr, cues }, started);
  serveWakeChecks(connection, asr.wakeChecker);
  serveVocabulary(connection, vocabulary, log);

  const health = started.add(
    new Health({ profile: trained.profile, log, connection, broker, pool: asr.pool, sites: rooms.sites }),
  );

  const services: Services = { settings, log, connection, vocabulary, asr, ...rooms };
  const addresses = await startIntegrations(integrations, services, skills, started);
  const web = settings["http.enabled"]
    ? started.add(await serveWeb({ ...services, asr, dispatcher, speech, pipeline, health }))
    : undefined;
  const announcement = broker.offer && (await announce(broker.offer, settings, log));
  if (announcement) started.add(announcement);
  return Object.assign(rooms.events, {
    brokerUrl: broker.url,
    brokerTlsUrl: broker.tlsUrl,
    pageUrl: web?.url,
    addresses,
    engine: asr.engine,
    intentCount: vocabulary.usualIntents.length,
    whenOnline: (signal?: AbortSignal) => connection.whenUp(signal),
    stop: () => started.close(),
  });
}

async function brokerFor(profile: Profile, log: Log): Promise<Partial<Broker> & Pick<Broker, "url">> {
  const url = profile.settings["mqtt.broker"];
  return url ? { url, offer: offerOf(url) } : (await import("./broker/embedded-broker.js")).startBroker(profile, log);
}

function builtInSentences(trained: TrainedProfile, integrations: Integration[]): Map<string, SentenceSet> {
  const sets = new Map([["answers", answerSentences(trained.profile.settings)]]);
  for (const integration of integrations) {
    const set = integration.sentences?.(trained);
    if (set) sets.set(integration.name, set);
  }
  return sets;
}

function decoderSetup({ trained, usualIntents }: Vocabulary): DecoderSetup {
  return { ...trained, usualIntents };
}

async function startAsr(vocabulary: Vocabulary, log: Log): Promise<SpeechService> {
  const first = decoderSetup(vocabulary);
  const onFallbackError = (error: unknown): void => log.warn(causeOf(error));
  const asr = await SpeechService.start(first, log, { warmDecoders: WARM_DECODERS, onFallbackError });
  // The sentences may have changed while the model was loading.
  if (first.grammar !== vocabulary.trained.grammar) asr.use(decoderSetup(vocabulary));
  vocabulary.on("change", () => asr.use(decoderSetup(vocabulary)));
  return asr;
}

async function startIntegrations(
  integrations: Integration[],
  services: Services,
  skills: Skills,
  started: Closables,
): Promise<Addresses> {
  const addresses: Addresses = new Map();
  const earlier: RunningIntegration[] = [];
  for (const integration of integrations) {
    const running = await integration.start(servicesFor(integration, services), earlier);
    if (!running) continue;
    earlier.push(started.add(running));
    if (running.skill) skills.add(running.skill);
    if (running.address) addresses.set(integration.name, running.address);
  }
  return addresses;
}
