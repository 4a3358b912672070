import { randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { parse } from "node:path";
import { audioFrom } from "#shared/audio/source";
import { EarshotError } from "#shared/faults";
import type { WakeDetector } from "#shared/listening/wake-detector";
import { listenForWake } from "#shared/listening/wake-stream";
import type { Log } from "#shared/log";
import { encodeAudioFrame } from "#shared/mqtt/audio-frame";
import { Connection } from "#shared/mqtt/connection";
import { messages, type SiteState } from "#shared/mqtt/messages";
import { topics, toTopicLevel } from "#shared/mqtt/topics";
import type { Settings } from "#shared/settings/schema";
import { inBursts } from "./bursts.js";
import { CommandGate, type GateEffect } from "./command-gate.js";
import { steadyMicrophone } from "./steady-microphone.js";

export interface SatelliteOptions {
  settings: Settings;
  detector: WakeDetector;
  log: Log;
  /** Stops the satellite. */
  signal: AbortSignal;
  /** A file, or "-" for stdin, in place of the microphone. */
  audioSource?: string;
  onMicrophoneFault?: (fault: string) => void;
  /** The microphone has begun to give audio. */
  onListening?: () => void;
}

/** Serves one room until the signal, or until the audio source has ended and its last command is answered. */
export async function runSatellite(options: SatelliteOptions): Promise<void> {
  const satellite = new Satellite(options);
  try {
    await (options.audioSource === undefined ? satellite.hearMicrophone() : satellite.hearSource(options.audioSource));
  } finally {
    await satellite.close();
  }
}

class Satellite extends EventEmitter<{ change: [] }> {
  private readonly siteId: string;
  private readonly connection: Connection;
  private readonly gate: CommandGate;
  /** Sessions that the hub has not ended yet, each with its deadline once all of its audio is sent. */
  private readonly unanswered = new Map<string, NodeJS.Timeout | undefined>();
  private lostCommands = 0;
  private isHubOnline = false;
  private microphone = "ok";
  private publishedState = "";

  constructor(private readonly options: SatelliteOptions) {
    super();
    const { settings, log } = options;
    this.siteId = settings["satellite.site"];
    this.gate = new CommandGate(settings, randomUUID);
    const url = settings["mqtt.broker"] ?? `mqtt://127.0.0.1:${settings["mqtt.port"]}`;
    this.connection = new Connection({ url, statusTopic: topics.siteStatus(this.siteId), settings, log });
    this.connection.on("up", () => {
      // A broker that has restarted may have lost what was retained.
      this.publishedState = "";
      this.changed();
    });
    this.connection.on("down", () => {
      this.isHubOnline = false;
      for (const sessionId of this.unanswered.keys()) this.lose(sessionId, "the broker went away");
    });
    const noteHubStatus = (status: Buffer): void => {
      this.isHubOnline = status.toString() === "online";
      this.changed();
    };
    this.connection.onBytes(topics.hubStatus, noteHubStatus, true);
    this.connection.onJson(topics.sessionEnded, messages.ofSession, ({ sessionId }) => this.forget(sessionId ?? ""));
  }

  async hearMicrophone(): Promise<void> {
    const {
      settings,
      signal,
      log,
      onMicrophoneFault = (fault) => log.warn(`${fault} Trying again until it works.`),
    } = this.options;
    const { onListening = () => log.info(`Listening at ${this.siteId}.`) } = this.options;
    const report = (fault: string | undefined): void => {
      if (fault) onMicrophoneFault(fault);
      else onListening();
      this.microphone = fault ?? "ok";
      this.perform(this.gate.end());
      this.changed();
    };
    await this.hear(steadyMicrophone(settings, signal, report));
  }

  async hearSource(source: string): Promise<void> {
    const { signal, settings } = this.options;
    const audio = audioFrom(source, signal);
    // A faulty file is reported at once. A sound one can wait for the broker and the hub, unlike a room.
    const first = await audio.next();
    await this.until(() => this.connection.isUp, signal);
    await this.until(
      () => this.isHubOnline,
      AbortSignal.any([signal, AbortSignal.timeout(settings["limits.command-age-seconds"] * 1000)]),
    );
    await this.hear(
      (async function* () {
        if (!first.done) yield first.value;
        yield* audio;
      })(),
    );
    await this.until(() => this.unanswered.size === 0, signal);
    if (this.lostCommands > 0)
      throw new EarshotError(`${this.lostCommands} of the commands in ${source} got no answer.`);
  }

  async close(): Promise<void> {
    for (const sessionId of this.unanswered.keys()) this.forget(sessionId);
    await this.connection.close();
  }

  private async hear(audio: AsyncIterable<Int16Array>): Promise<void> {
    for await (const moment of listenForWake(
      inBursts(audio, () => !this.gate.sessionId),
      this.options.detector,
    ))
      this.perform(this.gate.hear(moment));
    this.perform(this.gate.end());
  }

  private perform(effects: GateEffect[]): void {
    const { connection, siteId } = this;
    for (const effect of effects) {
      if (effect.kind === "wake") {
        this.wake(effect);
      } else if (effect.kind === "audio") {
        connection.publish(topics.audioFrame(siteId), encodeAudioFrame(effect.samples, effect.tag));
        if (effect.tag.mark === "end") this.awaitAnswer(effect.tag.sessionId);
      } else {
        connection.publish(topics.stopListening, { siteId, sessionId: effect.sessionId });
        this.awaitAnswer(effect.sessionId);
      }
    }
  }

  private wake({ sessionId, detection: { keyword, confidence } }: Extract<GateEffect, { kind: "wake" }>): void {
    const { settings, log } = this.options;
    log.debug(`Woken by "${keyword}" with confidence ${confidence.toFixed(2)}`);
    const modelId = toTopicLevel(settings["wake-word.model"] ? parse(keyword).name : keyword);
    const currentSensitivity = settings["wake-word.sensitivity"];
    const message = {
      modelId,
      modelVersion: "",
      modelType: "universal",
      currentSensitivity,
      siteId: this.siteId,
      sessionId,
    };
    this.unanswered.set(sessionId, undefined);
    if (this.connection.publish(topics.wake(modelId), message)) this.changed();
    else this.lose(sessionId, "the broker cannot be reached");
  }

  private awaitAnswer(sessionId: string): void {
    const limit = this.options.settings["limits.command-age-seconds"];
    const cause = `no hub answered within ${limit} s. Is one running on ${this.connection.address}?`;
    if (this.unanswered.has(sessionId))
      this.unanswered.set(
        sessionId,
        setTimeout(() => this.lose(sessionId, cause), limit * 1000),
      );
    this.changed();
  }

  private lose(sessionId: string, cause: string): void {
    this.options.log.warn(`A command was lost: ${cause}`);
    this.lostCommands++;
    this.forget(sessionId);
  }

  private forget(sessionId: string): void {
    clearTimeout(this.unanswered.get(sessionId));
    this.unanswered.delete(sessionId);
    this.gate.drop(sessionId);
    this.changed();
  }

  private changed(): void {
    const waiting = this.unanswered.size > 0 ? "thinking" : "idle";
    const room = this.options.settings["satellite.room"] ?? this.siteId;
    const state: SiteState = {
      activity: this.gate.sessionId ? "listening" : waiting,
      muted: false,
      room,
      microphone: this.microphone,
    };
    if (JSON.stringify(state) !== this.publishedState)
      this.connection.publishState(topics.siteState(this.siteId), state);
    this.publishedState = JSON.stringify(state);
    this.emit("change");
  }

  private async until(isMet: () => boolean, signal: AbortSignal): Promise<void> {
    while (!isMet() && !signal.aborted) await once(this, "change", { signal }).catch(() => {});
  }
}
