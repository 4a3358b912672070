import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { causeOf, EarshotError } from "#shared/faults";
import type { Log } from "#shared/log";
import { rejected, type Transcript } from "#shared/transcript";
import { startThread } from "../threads.js";
import type { DecodeOptions } from "./recognizer.js";
import type { DecoderSetup } from "./recognizers.js";
import type { Reply, Request } from "./worker.js";

/** One command on its way through a decoder. */
export interface CommandStream {
  push(samples: Int16Array): void;
  finish(): void;
  /** Its transcript will never come. */
  cancel(): void;
  transcript: Promise<Transcript>;
}

interface Job {
  id: number;
  /** Kept so that another worker can take over. */
  requests: Request[];
  isRetry: boolean;
  resolve(transcript: Transcript): void;
}

interface Lane {
  worker: Worker;
  jobs: Map<number, Job>;
  ready: Promise<void>;
}

/** Decoders in worker threads, started as they are needed, up to one for each core. */
export class DecoderPool {
  readonly size: number;
  private setup: DecoderSetup;
  private readonly lanes = new Set<Lane>();
  private jobCount = 0;

  constructor(
    { profile, grammar, usualIntents }: DecoderSetup,
    private readonly log: Log,
  ) {
    this.setup = { profile, grammar, usualIntents };
    this.size = profile.settings["speech-to-text.workers"] ?? availableParallelism();
  }

  /** The threads, for those who watch or test them. */
  get workers(): Worker[] {
    return [...this.lanes].map(({ worker }) => worker);
  }

  /** Starts some workers now, so that the first commands need not wait for them. */
  async warmUp(count: number): Promise<void> {
    while (this.lanes.size < Math.min(count, this.size)) this.addLane();
    await Promise.all([...this.lanes].map(({ ready }) => ready));
  }

  /** Commands that are under way keep the grammar that they began with. */
  use({ profile, grammar, usualIntents }: DecoderSetup): void {
    this.setup = { profile, grammar, usualIntents };
    for (const { worker } of this.lanes) worker.postMessage([0, { kind: "setup", setup: this.setup }]);
  }

  transcribe(samples: Int16Array, options?: DecodeOptions): Promise<Transcript> {
    return new Promise((resolve) =>
      this.assign({
        id: this.jobCount++,
        requests: [{ kind: "recording", samples, options }],
        isRetry: false,
        resolve,
      }),
    );
  }

  open(options?: DecodeOptions): CommandStream {
    const id = this.jobCount++;
    const transcript = new Promise<Transcript>((resolve) =>
      this.assign({ id, requests: [{ kind: "open", options }], isRetry: false, resolve }),
    );
    const send = (request: Request): void => {
      const lane = [...this.lanes].find(({ jobs }) => jobs.has(id));
      lane?.jobs.get(id)?.requests.push(request);
      lane?.worker.postMessage([id, request]);
      if (request.kind === "cancel") lane?.jobs.delete(id);
    };
    return {
      push: (samples) => send({ kind: "audio", samples }),
      finish: () => send({ kind: "finish" }),
      cancel: () => send({ kind: "cancel" }),
      transcript,
    };
  }

  async close(): Promise<void> {
    const lanes = [...this.lanes];
    this.lanes.clear();
    for (const { jobs } of lanes) for (const job of jobs.values()) job.resolve(rejected("error"));
    await Promise.all(lanes.map(({ worker }) => worker.terminate()));
  }

  private assign(job: Job): void {
    const [idlest] = [...this.lanes].sort((a, b) => a.jobs.size - b.jobs.size);
    const lane = idlest && (idlest.jobs.size === 0 || this.lanes.size >= this.size) ? idlest : this.addLane();
    lane.jobs.set(job.id, job);
    for (const request of job.requests) lane.worker.postMessage([job.id, request]);
  }

  private addLane(): Lane {
    const worker = startThread("speech/worker", this.setup);
    const jobs = new Map<number, Job>();
    let fault = "it was ended";
    const ready = new Promise<void>((resolve, reject) => {
      worker.once("message", () => resolve());
      worker.once("exit", () => reject(new EarshotError(`The decoder does not start: ${fault}`)));
    });
    // Only a warm-up waits for it. A job learns of a failure by its transcript.
    ready.catch(() => {});
    const lane = { worker, jobs, ready };
    worker.on("message", (reply: Reply) => {
      if (reply === "ready") return;
      jobs.get(reply.job)?.resolve(reply.transcript);
      jobs.delete(reply.job);
    });
    worker.on("error", (error) => {
      fault = causeOf(error).slice(0, 300);
    });
    worker.on("exit", () => {
      if (!this.lanes.delete(lane)) return;
      this.log.warn(`A decoder stopped: ${fault}`);
      for (const job of jobs.values()) {
        if (job.isRetry) job.resolve(rejected("error"));
        else this.assign({ ...job, isRetry: true });
      }
    });
    this.lanes.add(lane);
    return lane;
  }
}
