import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { hostname } from "node:os";
import { FrameConverter } from "#shared/audio/decode";
import { causeOf, ModelError, NetworkError } from "#shared/base/errors";
import { type Log, rateLimitedLog } from "#shared/base/log";
import { isHubName } from "#shared/models/model-hub";
import { Connection } from "#shared/mqtt/connection";
import { fixedRoute } from "#shared/mqtt/route";
import { decodeAudioFrame } from "#shared/protocol/audio-frame";
import { topics, toTopicLevel } from "#shared/protocol/topics";
import type { Profile } from "#shared/settings/profile";
import { grammarModelFor } from "#shared/sphinx/model-files";
import { builtInEngine, chooseEngine, type EngineChoice } from "../engines/choice.js";
import { type CommandStream, DecoderPool } from "../pool/pool.js";
import {
  decodeGrammar,
  grammarIdOf,
  HEARTBEAT_MS,
  modelIdOf,
  offerShape,
  type SharedGrammar,
  type WorkOffer,
  type WorkReport,
} from "./protocol.js";

/** Decodes for the hub on a broker, until the signal. */
export async function runWorker(url: string, profile: Profile, log: Log, signal: AbortSignal): Promise<void> {
  const worker = new Worker(url, profile, log);
  try {
    await once(worker.connection, "refused", { signal });
    throw new NetworkError(
      "The broker refuses the worker's subscriptions. Workers need shared subscriptions, which Mosquitto and EMQX have and the embedded broker lacks.",
    );
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await worker.close();
  }
}

/** The same engine and model as the hub's, so that no command is heard worse for being decoded here. */
function engineLike(hubs: SharedGrammar["engine"], profile: Profile): EngineChoice {
  if (!hubs) return builtInEngine("the hub uses it");
  // The hub's folder means nothing on this machine, so the worker must then name its own.
  const own = profile.settings["speech-to-text.model"];
  const model = hubs.model && isHubName(hubs.model) && (own === undefined || isHubName(own)) ? hubs.model : own;
  try {
    if (hubs.model && !model) throw new ModelError("It is a folder. Name a copy of it in speech-to-text.model.");
    const settings = { ...profile.settings, "speech-to-text.engine": hubs.name, "speech-to-text.model": model };
    return chooseEngine({ ...profile, settings });
  } catch (error) {
    const needed = hubs.model ? `speech-to-text.model, ${hubs.model}` : `speech-to-text.engine, ${hubs.name}`;
    throw new ModelError(`this worker needs the hub's ${needed}. ${causeOf(error).replace(/\.$/, "")}`);
  }
}

class Worker {
  readonly connection: Connection;
  private readonly id = `${toTopicLevel(hostname())}-${randomBytes(3).toString("hex")}`;
  private readonly jobs = new Map<string, { stream: CommandStream; nextSequence: number; converter: FrameConverter }>();
  private readonly heartbeat = setInterval(() => this.beat(), HEARTBEAT_MS);
  private readonly log: Log;
  private pool?: DecoderPool;
  private grammar?: { id: string; isLoaded: boolean };

  constructor(
    url: string,
    private readonly profile: Profile,
    log: Log,
  ) {
    this.log = rateLimitedLog(log);
    const statusTopic = topics.workerStatus(this.id);
    const connection = new Connection({
      route: fixedRoute(url, profile),
      statusTopic,
      settings: profile.settings,
      log,
    });
    this.connection = connection;
    connection.onBytes(topics.grammar, (payload) => this.learn(payload));
    connection.onJson(topics.sharedWorkOffer, offerShape, (offer) => this.take(offer));
    connection.onBytes(topics.workerAudio(this.id), (payload) => this.hear(payload));
    connection.on("down", () => this.dropAll());
    connection.once("up", () => log.info(`The worker ${this.id} is waiting for the hub's grammar.`));
  }

  async close(): Promise<void> {
    clearInterval(this.heartbeat);
    this.dropAll();
    await this.connection.close();
    await this.pool?.close();
  }

  private learn(payload: Buffer): void {
    const current = { id: grammarIdOf(payload), isLoaded: false };
    if (current.id === this.grammar?.id) return;
    const { settings, model: modelId, engine: hubsEngine, usualIntents, ...sentences } = decodeGrammar(payload);
    const profile = { ...this.profile, settings: { ...this.profile.settings, ...settings } };
    const model = grammarModelFor(profile);
    if (modelIdOf(model) !== modelId)
      throw new ModelError("the hub has another acoustic model. Give this worker its speech-to-text.acoustic-model");
    const setup = { profile, grammar: { ...sentences, model }, usualIntents };
    const engine = engineLike(hubsEngine, profile);
    this.grammar = current;
    if (this.pool && JSON.stringify(this.pool.engine) !== JSON.stringify(engine)) {
      void this.pool.close();
      this.pool = undefined;
    }
    this.pool?.use(setup);
    this.pool ??= new DecoderPool(setup, engine, this.log);
    this.pool.warmUp(this.pool.size).then(
      () => {
        current.isLoaded = true;
        this.log.info(`The worker is ready, with ${sentences.intents.length} intents.`);
      },
      (error) => this.log.warn(causeOf(error)),
    );
  }

  private take({ job, grammar, intents, isWhole, isAnswer }: WorkOffer): void {
    if (this.jobs.has(job)) return;
    const { pool } = this;
    if (!pool?.hasRoom || grammar !== this.grammar?.id || !this.grammar.isLoaded) {
      this.report({ job, isRefused: true });
      return;
    }
    const stream = pool.open({ intents, isWhole, isAnswer });
    this.jobs.set(job, { stream, nextSequence: 0, converter: new FrameConverter() });
    this.report({ job });
    void stream.transcript.then((transcript) => {
      this.jobs.delete(job);
      this.log.debug(`Decoded the job ${job}`);
      this.report(transcript.rejection === "error" ? { job, isRefused: true } : { job, transcript });
    });
  }

  private hear(payload: Buffer): void {
    const { tag, ...audio } = decodeAudioFrame(payload);
    const work = tag && this.jobs.get(tag.sessionId);
    if (!tag || !work) return;
    if (tag.mark === "lost" || tag.sequence !== work.nextSequence++) {
      work.stream.cancel();
      this.jobs.delete(tag.sessionId);
      this.report({ job: tag.sessionId, isRefused: true });
    } else if (tag.mark === "end") work.stream.finish();
    else work.stream.push(work.converter.push(audio));
  }

  /** The hub cancels a job that it does not know, so none outlives a restart of the hub. */
  private beat(): void {
    for (const job of this.jobs.keys()) this.report({ job });
  }

  private dropAll(): void {
    for (const { stream } of this.jobs.values()) stream.cancel();
    this.jobs.clear();
  }

  private report(report: Omit<WorkReport, "worker">): void {
    this.connection.publish(topics.workReport, { ...report, worker: this.id });
  }
}
