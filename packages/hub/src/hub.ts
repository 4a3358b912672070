import { EventEmitter } from "node:events";
import type { Log } from "#shared/log";
import { Connection } from "#shared/mqtt/connection";
import { topics } from "#shared/mqtt/topics";
import { Dialogue, type HubEvents } from "./dialogue/dialogue.js";
import { secondTryFor } from "./speech/open/mixed.js";
import { DecoderPool } from "./speech/pool.js";
import type { TrainedProfile } from "./training.js";
import { serveHealth } from "./web/health.js";

/** Two rooms can speak at once from the start. More decoders follow when more do. */
const WARM_DECODERS = 2;

export interface Hub extends EventEmitter<HubEvents> {
  /** The broker in use, embedded or not. */
  brokerUrl: string;
  /** Resolves once the hub takes commands. With an outside broker that is down, this can be much later. */
  whenOnline(signal?: AbortSignal): Promise<void>;
  stop(): Promise<void>;
}

/** Starts the hub, with the embedded broker unless the settings name another. */
export async function startHub(trained: TrainedProfile, log: Log): Promise<Hub> {
  const { settings } = trained.profile;
  const started: { close(): unknown }[] = [];
  const own = <Part extends { close(): unknown }>(part: Part): Part => {
    started.push(part);
    return part;
  };
  const stop = async (): Promise<void> => {
    for (const part of started.splice(0).reverse()) await part.close();
  };
  try {
    const url =
      settings["mqtt.broker"] ??
      own(await (await import("./broker/embedded-broker.js")).startBroker(settings, log)).url;
    const pool = own(new DecoderPool(trained, log));
    const secondTry = secondTryFor(
      trained.profile,
      (...job) => pool.transcribe(...job),
      settings["speech-to-text.open-fallback"],
    );
    await pool.warmUp(WARM_DECODERS);
    const events = new EventEmitter<HubEvents>();
    const connection = own(new Connection({ url, statusTopic: topics.hubStatus, settings, log }));
    own(new Dialogue({ trained, connection, pool, secondTry, events, log }));
    if (settings["http.port"] !== undefined) {
      const { port } = own(await serveHealth(settings["http.port"], () => connection.isUp));
      log.info(`The hub's health is at http://127.0.0.1:${port}/health`);
    }
    return Object.assign(events, {
      brokerUrl: url,
      whenOnline: (signal?: AbortSignal) => connection.whenUp(signal),
      stop,
    });
  } catch (error) {
    await stop();
    throw error;
  }
}
