import type { Log } from "#shared/base/log";
import { rejected, type Transcript } from "#shared/protocol/transcript";
import { milliseconds } from "#shared/settings/schema";
import { type EngineChoice, engineInfo, threadsFor } from "../engines/choice.js";
import type { DecodeOptions, PhraseCheck } from "../transcriber.js";
import type { Request } from "./decoder.js";
import type { DecoderLink } from "./decoder-link.js";
import type { DecoderSetup } from "./transcribers.js";
import { type Job, WorkerSlot } from "./worker-slot.js";

const KEPT_WHEN_BEHIND = 5;
/** A wake word check is refused if so many wait already, because its answer would come too late. */
const MOST_CHECKS = 4;

/** One command on its way through a decoder. */
export interface CommandStream {
  push(samples: Int16Array): void;
  finish(): void;
  /** Its transcript will never come. */
  cancel(): void;
  /**
   * Resolves once the decoder has heard all audio so far: to nothing if the command is over, else to its unchecked
   * words if they are wanted. A remote worker cannot tell.
   */
  catchUp?(wantsWords?: boolean): Promise<string[] | undefined>;
  transcript: Promise<Transcript>;
}

/** Decoders of one engine, started as they are needed, up to one for each core. */
export class DecoderPool {
  readonly size: number;
  /** How many decoders have died. */
  restarts = 0;
  private setup: DecoderSetup;
  private readonly slots = new Set<WorkerSlot>();
  private nextJob = 0;

  constructor(
    { profile, grammar, usualIntents }: DecoderSetup,
    readonly engine: EngineChoice,
    private readonly log: Log,
  ) {
    this.setup = { profile, grammar, usualIntents };
    this.size = profile.settings["speech-to-text.workers"] ?? engineInfo(engine).mostDecoders;
  }

  /** For benchmarks and tests. */
  get decoders(): DecoderLink[] {
    return [...this.slots].map(({ link }) => link);
  }

  get jobCount(): number {
    return [...this.slots].reduce((count, { jobs }) => count + jobs.size, 0);
  }

  /** Whether one more command would be answered in time. */
  get hasRoom(): boolean {
    const most = this.setup.profile.settings["limits.commands-per-decoder"];
    // A lone command that is slow to decode is no reason to refuse the next.
    const isOpen = (slot: WorkerSlot): boolean => slot.jobs.size < most && (slot.jobs.size < 2 || !this.isBehind(slot));
    return this.slots.size < this.size || [...this.slots].some(isOpen);
  }

  /** Starts some decoders now, so that the first commands need not wait for them. */
  async warmUp(count: number): Promise<void> {
    // The first may have to convert the model, which the others then find in the cache.
    if (this.slots.size === 0) await this.addSlot().ready;
    while (this.slots.size < Math.min(count, this.size)) this.addSlot();
    await Promise.all([...this.slots].map(({ ready }) => ready));
  }

  /** Commands that are under way keep the grammar that they began with. */
  use({ profile, grammar, usualIntents }: DecoderSetup): void {
    this.setup = { profile, grammar, usualIntents };
    for (const slot of this.slots) this.sendSetup(slot);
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
    const slotOfJob = (): WorkerSlot | undefined => [...this.slots].find(({ jobs }) => jobs.has(id));
    const send = (request: Request): void => {
      const slot = slotOfJob();
      slot?.jobs.get(id)?.requests.push(request);
      slot?.send(id, request);
      if (request.kind === "cancel") slot?.measureLag(true);
      else if (slot && this.isBehind(slot)) this.shed(slot);
    };
    return {
      // A view into a larger buffer would be sent to a thread with all of that buffer.
      push: (samples) => send({ kind: "audio", samples: samples.slice() }),
      finish: () => send({ kind: "finish" }),
      cancel: () => send({ kind: "cancel" }),
      async catchUp(wantsWords) {
        const words = await slotOfJob()?.probe(id, wantsWords);
        return slotOfJob() && words;
      },
      transcript,
    };
  }

  /** The wake word's second stage: the log odds of the phrase. Undefined if the decoders have no time for it. */
  async check(check: PhraseCheck): Promise<number | undefined> {
    const loadOf = ({ checks, jobs }: WorkerSlot): number => checks.size + jobs.size / 2;
    const [slot = this.addSlot()] = [...this.slots].sort((a, b) => loadOf(a) - loadOf(b));
    return slot.checks.size < MOST_CHECKS ? slot.check(check) : undefined;
  }

  /** Ends all decoders. A later command starts one again. */
  async close(): Promise<void> {
    const slots = [...this.slots];
    this.slots.clear();
    for (const { jobs } of slots) for (const job of jobs.values()) job.resolve(rejected("error"));
    await Promise.all(slots.map(({ link }) => link.terminate()));
  }

  private isBehind({ lagMs }: WorkerSlot): boolean {
    return lagMs > milliseconds(this.setup.profile.settings, "limits.decoder-lag-seconds");
  }

  /** Gives up the newest commands, so that the oldest are still answered in time. */
  private shed(slot: WorkerSlot): void {
    for (const job of [...slot.jobs.values()].slice(KEPT_WHEN_BEHIND)) {
      this.log.warn("Gave up a command: its decoder is too far behind (limits.decoder-lag-seconds).");
      slot.send(job.id, { kind: "cancel" });
      job.resolve(rejected("overloaded"));
    }
  }

  private assign(job: Job): void {
    const loadOf = (slot: WorkerSlot): number => slot.jobs.size + (this.isBehind(slot) ? 1e6 : 0);
    const [idlest] = [...this.slots].sort((a, b) => loadOf(a) - loadOf(b));
    const slot = idlest && (loadOf(idlest) === 0 || this.slots.size >= this.size) ? idlest : this.addSlot();
    slot.jobs.set(job.id, job);
    for (const request of job.requests) slot.send(job.id, request);
  }

  private sendSetup(slot: WorkerSlot): void {
    slot.send(-1, { kind: "setup", setup: this.setup, engine: this.engine, threads: threadsFor(this.size) });
  }

  private addSlot(): WorkerSlot {
    const slot = new WorkerSlot(engineInfo(this.engine).isolation, (fault) => {
      if (!this.slots.delete(slot)) return;
      this.restarts++;
      void slot.ready.then(
        () => this.log.warn(`A decoder stopped: ${fault}`),
        // A warm-up reports this failure itself.
        (error) => slot.jobs.size > 0 && this.log.warn(error.message),
      );
      for (const job of slot.jobs.values()) {
        if (job.isRetry) job.resolve(rejected("error"));
        else this.assign({ ...job, isRetry: true });
      }
    });
    this.slots.add(slot);
    this.sendSetup(slot);
    return slot;
  }
}
