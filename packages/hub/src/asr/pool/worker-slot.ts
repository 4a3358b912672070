import type { Worker } from "node:worker_threads";
import { causeOf, EarshotError } from "#shared/faults";
import type { Transcript } from "#shared/transcript";
import { startThread } from "../../threads.js";
import type { DecoderSetup } from "../engines/sphinx/recognizers.js";
import type { Reply, Request } from "./worker.js";

/** A thread that has not got to a piece of audio by then has hung. */
const HUNG_MS = 30_000;

export interface Job {
  id: number;
  /** Kept so that another thread can take over. */
  requests: Request[];
  isRetry: boolean;
  resolve(transcript: Transcript): void;
}

/** One decoder thread, with its jobs and how far it is behind with them. */
export class Lane {
  readonly worker: Worker;
  readonly jobs = new Map<number, Job>();
  readonly ready: Promise<void>;
  /** Loading a grammar may take long, and is no sign of overload. */
  private setupsLeft = 1;
  private probedAt?: number;
  private hasUnprobedAudio = false;
  private lastLagMs = 0;
  private watchdog?: NodeJS.Timeout;
  private fault = "it was ended";

  constructor(setup: DecoderSetup, onExit: (fault: string) => void) {
    const worker = startThread("asr/pool/worker", setup);
    this.worker = worker;
    this.ready = new Promise<void>((resolve, reject) => {
      worker.once("message", () => resolve());
      worker.once("exit", () => reject(new EarshotError(`The decoder does not start: ${this.fault}`)));
    });
    // Only a warm-up waits for it. A job learns of a failure by its transcript.
    this.ready.catch(() => {});
    worker.on("message", (reply: Reply) => this.receive(reply));
    worker.on("error", (error) => {
      this.fault = causeOf(error).slice(0, 300);
    });
    worker.on("exit", () => {
      clearTimeout(this.watchdog);
      onExit(this.fault);
    });
  }

  /** How long audio waits before the thread gets to it. */
  get lagMs(): number {
    const waited = this.probedAt === undefined ? 0 : performance.now() - this.probedAt;
    return Math.max(waited, this.jobs.size > 0 ? this.lastLagMs : 0);
  }

  send(job: number, request: Request): void {
    if (request.kind === "setup") this.setupsLeft++;
    this.worker.postMessage([job, request]);
    if (request.kind !== "audio" || this.setupsLeft > 0) return;
    this.hasUnprobedAudio = true;
    this.probe();
  }

  /** The thread answers it after all the audio that was sent before. */
  private probe(): void {
    if (this.probedAt !== undefined || !this.hasUnprobedAudio || this.setupsLeft > 0) return;
    [this.probedAt, this.hasUnprobedAudio] = [performance.now(), false];
    this.worker.postMessage([0, { kind: "probe" }]);
    this.watchdog = setTimeout(() => {
      this.fault = `it gave no answer for ${HUNG_MS / 1000} s`;
      void this.worker.terminate();
    }, HUNG_MS);
  }

  private receive(reply: Reply): void {
    if (reply === "ready") {
      this.setupsLeft--;
    } else if (reply === "probed") {
      clearTimeout(this.watchdog);
      this.lastLagMs = performance.now() - (this.probedAt ?? 0);
      [this.probedAt, this.watchdog] = [undefined, undefined];
      this.probe();
    } else {
      this.watchdog?.refresh();
      this.jobs.get(reply.job)?.resolve(reply.transcript);
      this.jobs.delete(reply.job);
    }
  }
}
