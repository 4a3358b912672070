import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import type { Log } from "#shared/log";
import { milliseconds } from "#shared/settings/schema";
import { rejected, type Transcript } from "#shared/transcript";
import type { DecodeOptions } from "../engines/sphinx/recognizer.js";
import type { DecoderSetup } from "../engines/sphinx/recognizers.js";
import type { Request } from "./worker.js";
import { type Job, Lane } from "./worker-slot.js";

const KEPT_WHEN_BEHIND = 5;

/** One command on its way through a decoder. */
export interface CommandStream {
  push(samples: Int16Array): void;
  finish(): void;
  /** Its transcript will never come. */
  cancel(): void;
  transcript: Promise<Transcript>;
}

/** Decoders in worker threads, started as they are needed, up to one for each core. */
export class DecoderPool {
  readonly size: number;
  /** How many threads have died. */
  restarts = 0;
  private setup: DecoderSetup;
  private readonly lanes = new Set<Lane>();
  private nextJob = 0;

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

  get jobCount(): number {
    return [...this.lanes].reduce((count, { jobs }) => count + jobs.size, 0);
  }

  /** Whether one more command would be answered in time. */
  get hasRoom(): boolean {
    const most = this.setup.profile.settings["limits.commands-per-decoder"];
    // A lone command that is slow to decode is no reason to refuse the next.
    const isOpen = (lane: Lane): boolean => lane.jobs.size < most && (lane.jobs.size < 2 || !this.isBehind(lane));
    return this.lanes.size < this.size || [...this.lanes].some(isOpen);
  }

  /** Starts some workers now, so that the first commands need not wait for them. */
  async warmUp(count: number): Promise<void> {
    while (this.lanes.size < Math.min(count, this.size)) this.addLane();
    await Promise.all([...this.lanes].map(({ ready }) => ready));
  }

  /** Commands that are under way keep the grammar that they began with. */
  use({ profile, grammar, usualIntents }: DecoderSetup): void {
    this.setup = { profile, grammar, usualIntents };
    for (const lane of this.lanes) lane.send(0, { kind: "setup", setup: this.setup });
  }

  transcribe(samples: Int16Array, options?: DecodeOptions): Promise<Transcript> {
    return new Promise((resolve) =>
      this.assign({
        id: this.nextJob++,
        requests: [{ kind: "recording", samples, options }],
        isRetry: false,
        resolve,
      }),
    );
  }

  open(options?: DecodeOptions): CommandStream {
    if (!this.hasRoom) {
      this.log.warn(
        "Refused a command: the decoders are full (limits.commands-per-decoder, limits.decoder-lag-seconds).",
      );
      return { push() {}, finish() {}, cancel() {}, transcript: Promise.resolve(rejected("overloaded")) };
    }
    const id = this.nextJob++;
    const transcript = new Promise<Transcript>((resolve) =>
      this.assign({ id, requests: [{ kind: "open", options }], isRetry: false, resolve }),
    );
    const send = (request: Request): void => {
      const lane = [...this.lanes].find(({ jobs }) => jobs.has(id));
      lane?.jobs.get(id)?.requests.push(request);
      lane?.send(id, request);
      if (request.kind === "cancel") lane?.jobs.delete(id);
      else if (lane && this.isBehind(lane)) this.shed(lane);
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

  private isBehind({ lagMs }: Lane): boolean {
    return lagMs > milliseconds(this.setup.profile.settings, "limits.decoder-lag-seconds");
  }

  /** Gives up the newest commands, so that the oldest are still answered in time. */
  private shed(lane: Lane): void {
    const streams = [...lane.jobs.values()].filter(({ requests }) => requests[0].kind === "open");
    for (const job of streams.slice(KEPT_WHEN_BEHIND)) {
      this.log.warn("Gave up a command: its decoder is too far behind (limits.decoder-lag-seconds).");
      lane.send(job.id, { kind: "cancel" });
      lane.jobs.delete(job.id);
      job.resolve(rejected("overloaded"));
    }
  }

  private assign(job: Job): void {
    const loadOf = (lane: Lane): number => lane.jobs.size + (this.isBehind(lane) ? 1e6 : 0);
    const [idlest] = [...this.lanes].sort((a, b) => loadOf(a) - loadOf(b));
    const lane = idlest && (loadOf(idlest) === 0 || this.lanes.size >= this.size) ? idlest : this.addLane();
    lane.jobs.set(job.id, job);
    for (const request of job.requests) lane.send(job.id, request);
  }

  private addLane(): Lane {
    const lane = new Lane(this.setup, (fault) => {
      if (!this.lanes.delete(lane)) return;
      this.restarts++;
      this.log.warn(`A decoder stopped: ${fault}`);
      for (const job of lane.jobs.values()) {
        if (job.isRetry) job.resolve(rejected("error"));
        else this.assign({ ...job, isRetry: true });
      }
    });
    this.lanes.add(lane);
    return lane;
  }
}
