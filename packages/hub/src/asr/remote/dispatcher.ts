import { randomUUID } from "node:crypto";
import type { Log } from "#shared/base/log";
import type { Connection } from "#shared/mqtt/connection";
import { encodeAudioFrame, type FrameTag } from "#shared/protocol/audio-frame";
import { topics } from "#shared/protocol/topics";
import type { Transcript } from "#shared/protocol/transcript";
import type { CommandStream, DecoderPool } from "../pool/pool.js";
import type { DecoderSetup } from "../pool/transcribers.js";
import type { DecodeOptions } from "../transcriber.js";
import { encodeGrammar, grammarIdOf, HEARTBEAT_MS, reportShape, type WorkOffer, type WorkReport } from "./protocol.js";

/** How long a worker has to claim an offer, and how long it may then be silent, before the command goes elsewhere. */
const [CLAIM_MS, SILENCE_MS] = [500, 3 * HEARTBEAT_MS];
const MOST_OFFERS = 3;
const MOST_WORKERS = 1000;

type Sink = Omit<CommandStream, "transcript">;

interface Command {
  options: DecodeOptions;
  /** All audio so far, to replay on another decoder if this one fails. */
  audio: Int16Array[];
  isFinished: boolean;
  offersLeft: number;
  attempt?: Attempt;
  sink?: Sink;
  resolve(transcript: Transcript): void;
}

/** One offer of a command. Each has its own job id, so that a late answer to an abandoned offer is ignored. */
interface Attempt {
  job: string;
  command: Command;
  worker?: string;
  timer: NodeJS.Timeout;
}

/** Sends commands to remote workers over MQTT, where the broker picks one. If none takes it, the local pool decodes. */
export class Dispatcher {
  readonly workers = new Set<string>();
  /** How often a worker has failed in the middle of a command. */
  retries = 0;
  private readonly attempts = new Map<string, Attempt>();
  private grammar?: { payload: Buffer; id: string };

  constructor(
    private readonly connection: Connection,
    private readonly pool: DecoderPool,
    private readonly setup: () => DecoderSetup,
    private readonly log: Log,
  ) {
    connection.onBytes(
      topics.workerStatus("+"),
      (status, [worker]) => this.noteWorker(worker, status.toString()),
      true,
    );
    connection.onJson(topics.workReport, reportShape, (report) => this.receive(report));
    // Share the grammar once connected: Mosquitto sends the workers' retained statuses before the hub can publish.
    connection.on("up", () => this.shareGrammar()).on("down", () => this.workers.clear());
  }

  open(options: DecodeOptions): CommandStream {
    // An offer carries none of these options.
    const isLocal = options.isEmbedded || options.isOpen || options.choices || options.nbest;
    if (this.workers.size === 0 || isLocal) return this.pool.open(options);
    const offersLeft = Math.min(MOST_OFFERS, this.workers.size);
    const command: Command = { options, audio: [], isFinished: false, offersLeft, resolve() {} };
    const transcript = new Promise<Transcript>((resolve) => {
      command.resolve = resolve;
    });
    this.place(command);
    return {
      push(samples) {
        command.audio.push(samples);
        command.sink?.push(samples);
      },
      finish() {
        command.isFinished = true;
        command.sink?.finish();
      },
      cancel: () => this.withdraw(command),
      transcript,
    };
  }

  /** Encodes the grammar anew and sends it to the workers. Call this when the setup changes. */
  shareGrammar(): void {
    this.grammar = undefined;
    if (this.workers.size > 0) this.publishGrammar();
  }

  close(): void {
    for (const { command } of this.attempts.values()) this.withdraw(command);
  }

  private publishGrammar(): void {
    const payload = this.grammar?.payload ?? encodeGrammar(this.setup(), this.pool.engine);
    this.grammar ??= { payload, id: grammarIdOf(payload) };
    this.connection.publish(topics.grammar, payload, 1);
  }

  private noteWorker(worker: string, status: string): void {
    if (status === "online") {
      if (!this.workers.has(worker) && this.workers.size < MOST_WORKERS) {
        this.workers.add(worker);
        this.log.info(`The worker ${worker} has joined.`, { event: "worker-up" });
      }
      this.publishGrammar();
    } else if (status !== "") {
      if (this.workers.delete(worker)) this.log.info(`The worker ${worker} has left.`, { event: "worker-down" });
      // Clear the retained status. Each run of a worker has a new id, so these would pile up in the broker.
      this.connection.publishState(topics.workerStatus(worker), "");
      for (const attempt of [...this.attempts.values()]) if (attempt.worker === worker) this.giveUp(attempt);
    }
  }

  private place(command: Command): void {
    if (command.offersLeft-- <= 0 || this.workers.size === 0 || !this.grammar) {
      const stream = this.pool.open(command.options);
      void stream.transcript.then(command.resolve);
      attach(command, stream);
      return;
    }
    const attempt: Attempt = { job: randomUUID(), command, timer: setTimeout(() => this.giveUp(attempt), CLAIM_MS) };
    command.attempt = attempt;
    this.attempts.set(attempt.job, attempt);
    const { intents, isWhole, isAnswer } = command.options;
    const offer: WorkOffer = {
      job: attempt.job,
      grammar: this.grammar.id,
      intents: intents?.slice(),
      isWhole,
      isAnswer,
    };
    this.connection.publish(topics.workOffer, offer);
  }

  private receive({ job, worker, transcript, isRefused }: WorkReport): void {
    const attempt = this.attempts.get(job);
    if (!attempt) {
      if (!transcript && !isRefused) this.sinkAt(worker, job).cancel();
      return;
    }
    if (worker !== (attempt.worker ?? worker)) return;
    const { command } = attempt;
    if (isRefused) {
      this.giveUp(attempt);
    } else if (transcript) {
      command.sink = undefined;
      this.withdraw(command);
      command.resolve(transcript);
    } else {
      clearTimeout(attempt.timer);
      attempt.timer = setTimeout(() => this.giveUp(attempt), SILENCE_MS);
      if (attempt.worker === undefined) attach(command, this.sinkAt(worker, job));
      attempt.worker = worker;
    }
  }

  private giveUp({ command, worker }: Attempt): void {
    if (worker !== undefined) {
      this.retries++;
      this.log.warn(`The worker ${worker} failed in the middle of a command, which is decoded again.`);
    }
    this.withdraw(command);
    this.place(command);
  }

  private withdraw(command: Command): void {
    command.sink?.cancel();
    clearTimeout(command.attempt?.timer);
    this.attempts.delete(command.attempt?.job ?? "");
    [command.sink, command.attempt] = [undefined, undefined];
  }

  private sinkAt(worker: string, job: string): Sink {
    let sequence = 0;
    const send = (mark: FrameTag["mark"], samples: Int16Array = new Int16Array()): void => {
      const frame = encodeAudioFrame(samples, { sessionId: job, sequence: sequence++, mark });
      this.connection.publish(topics.workerAudio(worker), frame);
    };
    return { push: (samples) => send("more", samples), finish: () => send("end"), cancel: () => send("lost") };
  }
}

function attach(command: Command, sink: Sink): void {
  command.sink = sink;
  for (const samples of command.audio) sink.push(samples);
  if (command.isFinished) sink.finish();
}
