import { ModelError } from "#shared/base/errors";
import type { Transcript } from "#shared/protocol/transcript";
import type { PhraseCheck } from "../transcriber.js";
import type { Reply, Request } from "./decoder.js";
import { type DecoderLink, startDecoder } from "./decoder-link.js";

/** A decoder that does not answer a probe within this time has hung, and is terminated. */
const HUNG_MS = 30_000;

export interface Job {
  id: number;
  /** All requests so far, to replay on another decoder if this one fails. */
  requests: Request[];
  isRetry: boolean;
  resolve(transcript: Transcript): void;
}

/** The pool's handle on one decoder: its jobs, its lag, and a watchdog that ends it if it hangs. */
export class WorkerSlot {
  readonly link: DecoderLink;
  readonly jobs = new Map<number, Job>();
  readonly checks = new Map<number, (odds: number | undefined) => void>();
  readonly ready: Promise<void>;
  /** Setups not yet answered. Lag is not measured during one, since loading a model or grammar may take long. */
  private setupsLeft = 0;
  private readonly probes = new Map<number, (words: string[]) => void>();
  private nextProbe = 0;
  private probedAt?: number;
  private hasUnprobedAudio = false;
  private lastLagMs = 0;
  private watchdog?: NodeJS.Timeout;
  private fault = "it was ended";

  constructor(isolation: "thread" | "process", onExit: (fault: string) => void) {
    let settle = { resolve: (): void => {}, reject: (_: Error): void => {} };
    this.ready = new Promise<void>((resolve, reject) => {
      settle = { resolve, reject };
    });
    // Only a warm-up awaits `ready`, so avoid an unhandled rejection. Jobs learn of a failure from their transcript.
    this.ready.catch(() => {});
    this.link = startDecoder(isolation, {
      onReply: (reply) => {
        if (reply.kind === "ready") settle.resolve();
        this.receive(reply);
      },
      onExit: (cause) => {
        const fault = (cause ?? this.fault).slice(0, 600);
        clearTimeout(this.watchdog);
        settle.reject(new ModelError(/^[A-Z].*\.$/s.test(fault) ? fault : `The decoder does not start: ${fault}.`));
        onExit(fault);
        [this.hasUnprobedAudio, this.setupsLeft] = [false, 1];
        for (const answer of this.probes.values()) answer([]);
        for (const answer of this.checks.values()) answer(undefined);
      },
    });
  }

  /** How long audio waits before the decoder gets to it. */
  get lagMs(): number {
    const waited = this.probedAt === undefined ? 0 : performance.now() - this.probedAt;
    return Math.max(waited, this.jobs.size > 0 ? this.lastLagMs : 0);
  }

  send(job: number, request: Request): void {
    if (request.kind === "setup") this.setupsLeft++;
    if (request.kind === "cancel") this.jobs.delete(job);
    this.link.send([job, request]);
    this.holdWhileBusy();
    // Lag is not measured for a whole recording, which may rightly take long and has its own deadline.
    const [opening] = this.jobs.get(job)?.requests ?? [];
    if (request.kind !== "audio" || (opening?.kind === "open" && opening.options?.isWhole)) return;
    this.hasUnprobedAudio = true;
    this.measureLag();
  }

  /** Resolves once the decoder has dealt with all that was sent before. */
  probe(job: number, wantsWords = false): Promise<string[]> {
    const id = this.nextProbe++;
    return new Promise((resolve) => {
      this.probes.set(id, resolve);
      this.send(job, { kind: "probe", id, wantsWords });
    });
  }

  /** The log odds that some audio holds a wake phrase. Undefined if the engine cannot tell, or the decoder exits. */
  check(check: PhraseCheck): Promise<number | undefined> {
    const id = this.nextProbe++;
    return new Promise((resolve) => {
      this.checks.set(id, resolve);
      this.send(-1, { kind: "check", id, check });
      this.measureLag(true);
    });
  }

  /** Times a probe if audio was sent since the last one, or if forced. A decoder that does not answer is terminated. */
  measureLag(isForced = false): void {
    if (this.probedAt !== undefined || !(this.hasUnprobedAudio || isForced) || this.setupsLeft > 0) return;
    const sentAt = performance.now();
    [this.probedAt, this.hasUnprobedAudio] = [sentAt, false];
    this.watchdog = setTimeout(() => {
      this.fault = `it gave no answer for ${HUNG_MS / 1000} s`;
      void this.link.terminate();
    }, HUNG_MS).unref();
    void this.probe(-1).then(() => {
      clearTimeout(this.watchdog);
      [this.lastLagMs, this.probedAt, this.watchdog] = [performance.now() - sentAt, undefined, undefined];
      this.measureLag();
    });
  }

  private receive(reply: Reply): void {
    if (reply.kind === "ready") {
      this.setupsLeft--;
    } else if (reply.kind === "failed") {
      this.fault = reply.cause;
    } else if (reply.kind === "probed") {
      this.probes.get(reply.id)?.(reply.words);
      this.probes.delete(reply.id);
    } else if (reply.kind === "checked") {
      this.checks.get(reply.id)?.(reply.odds);
      this.checks.delete(reply.id);
    } else {
      this.watchdog?.refresh();
      this.jobs.get(reply.job)?.resolve(reply.transcript);
      this.jobs.delete(reply.job);
    }
    this.holdWhileBusy();
  }

  /** An idle decoder must not keep the process alive, because programs that use the library close nothing. */
  private holdWhileBusy(): void {
    this.link.hold(this.jobs.size + this.probes.size + this.checks.size + this.setupsLeft > 0);
  }
}
