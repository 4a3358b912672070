import { EventEmitter } from "node:events";
import type { Worker } from "node:worker_threads";
import { FrameConverter } from "#shared/audio/decode";
import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { causeOf } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import type { AudioFrame } from "#shared/protocol/audio-frame";
import type { SpeechService } from "../asr/service.js";
import type { Vocabulary } from "../profile/vocabulary.js";
import { startThread } from "../threads.js";
import type { WakeReply, WakeRequest } from "./wake-worker.js";

/** Audio goes to the thread in pieces of this length, which costs far less than frame by frame. */
const BATCH_SAMPLES = 0.08 * SAMPLE_RATE;
/** A wake word is detected at most this long after its end. */
const LOOK_BACK_SAMPLES = 1.5 * SAMPLE_RATE;
const MOST_WAITING_SAMPLES = 60 * SAMPLE_RATE;
const [FORGET_MS, RESTART_MS] = [60_000, 5000];

export interface StreamWake {
  siteId: string;
  keyword: string;
  followsPause: boolean;
  /** The command follows the wake word without a pause. */
  isSpeakingOn: boolean;
  /** All that the device has sent since the wake word. */
  since: Int16Array;
}

interface Parts {
  log: Log;
  vocabulary: Pick<Vocabulary, "trained">;
  asr: Pick<SpeechService, "wakeChecker">;
  siteOf(siteId: string): { sensitivity: number; isRinging: boolean };
}

interface Stream {
  id: number;
  siteId: string;
  converter: FrameConverter;
  earlier: Int16Array;
  /** What the thread is working on, and what has come since. */
  sent?: Int16Array;
  waiting: Int16Array[];
  waitingSamples: number;
  expiry: NodeJS.Timeout;
  /** Called when the stream has ended. */
  onForgotten: (() => void)[];
}

/** Spots the wake word for devices that stream all the time. Its thread starts with the first of them. */
export class WakeService extends EventEmitter<{ wake: [StreamWake]; stop: [siteId: string] }> {
  private readonly streams = new Map<string, Stream>();
  private worker?: Worker;
  private failedAt = Number.NEGATIVE_INFINITY;
  private streamCount = 0;

  constructor(private readonly parts: Parts) {
    super();
  }

  hear(siteId: string, frame: AudioFrame): void {
    const { log } = this.parts;
    if (performance.now() < this.failedAt + RESTART_MS) return;
    const stream = this.streams.get(siteId) ?? this.open(siteId);
    stream.expiry.refresh();
    if (stream.waitingSamples > MOST_WAITING_SAMPLES) {
      log.warn(`The hub cannot keep up with the audio of ${siteId}, and drops some.`);
      this.forget(stream);
      return;
    }
    const samples = stream.converter.push(frame);
    stream.waiting.push(samples);
    stream.waitingSamples += samples.length;
    this.send(stream);
  }

  /** Resolves once all of the stream's audio has been searched. */
  async end(siteId: string): Promise<void> {
    const stream = this.streams.get(siteId);
    if (!stream) return;
    await new Promise<void>((resolve) => {
      stream.onForgotten.push(resolve);
      // A wake word is judged only once something has followed it.
      stream.waiting.push(new Int16Array(SAMPLE_RATE / 2));
      stream.waitingSamples += SAMPLE_RATE / 2;
      this.send(stream);
    });
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    this.failedAt = Number.POSITIVE_INFINITY;
    for (const stream of this.streams.values()) this.forget(stream);
    await worker?.terminate();
  }

  private open(siteId: string): Stream {
    const expiry = setTimeout(() => this.forget(stream), FORGET_MS);
    const stream: Stream = {
      id: this.streamCount++,
      siteId,
      converter: new FrameConverter(),
      earlier: new Int16Array(),
      waiting: [],
      waitingSamples: 0,
      expiry,
      onForgotten: [],
    };
    this.streams.set(siteId, stream);
    return stream;
  }

  private forget({ id, siteId, expiry, onForgotten }: Stream): void {
    for (const resolve of onForgotten) resolve();
    clearTimeout(expiry);
    this.streams.delete(siteId);
    this.worker?.postMessage({ kind: "forget", stream: id } satisfies WakeRequest);
  }

  private send(stream: Stream): void {
    if (stream.sent || stream.waitingSamples < BATCH_SAMPLES) return;
    stream.sent = joinSamples(stream.waiting.splice(0));
    stream.waitingSamples = 0;
    this.worker ??= this.startWorker();
    const request = { stream: stream.id, samples: stream.sent, ...this.parts.siteOf(stream.siteId) };
    this.worker.postMessage({ kind: "audio", ...request } satisfies WakeRequest);
  }

  /** The second stage. The stream's further audio waits until it has answered. */
  private async check({ stream, phrase, samples }: WakeReply & { kind: "check" }): Promise<void> {
    const odds = await this.parts.asr.wakeChecker?.check(phrase, samples);
    this.worker?.postMessage({ kind: "checked", stream, odds } satisfies WakeRequest);
  }

  private receive({ stream: id, wakes, isStopped }: WakeReply & { kind: "heard" }): void {
    const stream = [...this.streams.values()].find((each) => each.id === id);
    if (!stream?.sent) return;
    if (isStopped) this.emit("stop", stream.siteId);
    const heard = joinSamples([stream.earlier, stream.sent]);
    for (const { end, ...wake } of wakes) {
      const since = joinSamples([heard.subarray(Math.max(0, stream.earlier.length + end)), ...stream.waiting]);
      this.emit("wake", { ...wake, siteId: stream.siteId, since });
    }
    stream.earlier = heard.slice(-LOOK_BACK_SAMPLES);
    stream.sent = undefined;
    this.send(stream);
    if (!stream.sent && stream.onForgotten.length > 0) this.forget(stream);
  }

  private startWorker(): Worker {
    const worker = startThread("sites/wake-worker", this.parts.vocabulary.trained.profile);
    worker.on("message", (reply: WakeReply) => (reply.kind === "check" ? void this.check(reply) : this.receive(reply)));
    worker.on("error", (error) => this.parts.log.warn(`The hub cannot listen for the wake word: ${causeOf(error)}`));
    return worker.on("exit", () => {
      if (this.worker !== worker) return;
      this.worker = undefined;
      this.failedAt = performance.now();
      for (const stream of this.streams.values()) this.forget(stream);
    });
  }
}
