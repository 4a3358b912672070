// One decoder of the pool. It runs as a thread or as a process, whichever its engine needs.
import { setImmediate as turn } from "node:timers/promises";
import { parentPort } from "node:worker_threads";
import { causeOf } from "#shared/base/errors";
import type { Transcript } from "#shared/protocol/transcript";
import { Endpointer } from "../endpointer.js";
import { type EngineChoice, loadEngine } from "../engines/choice.js";
import type { DecodeOptions, Engine, PhraseCheck, Transcriber } from "../transcriber.js";
import { type DecoderSetup, Transcribers } from "./transcribers.js";

/** A job is "open", any number of "audio", then "finish" or "cancel". A "probe" is answered after all that came before. */
export type Request =
  | { kind: "finish" | "cancel" }
  | { kind: "probe"; id: number; wantsWords?: boolean }
  | { kind: "check"; id: number; check: PhraseCheck }
  | { kind: "open"; options?: DecodeOptions }
  | { kind: "audio"; samples: Int16Array }
  | { kind: "setup"; setup: DecoderSetup; engine: EngineChoice; threads: number };

export type Reply =
  | { kind: "ready" }
  | { kind: "probed"; id: number; words: string[] }
  | { kind: "checked"; id: number; odds?: number }
  | { kind: "heard"; job: number; transcript: Transcript }
  | { kind: "failed"; cause: string };

export type Envelope = [job: number, request: Request];

let engine: Engine | undefined;
let transcribers: Transcribers | undefined;
const jobs = new Map<number, { endpointer: Endpointer; transcriber: Transcriber }>();
/** Requests are handled one at a time, in order. This is a plain array because a cancel removes entries from it. */
let waiting: Envelope[] = [];
let [isWorking, isDecodingAhead] = [false, false];

function reply(message: Reply, then?: () => void): void {
  if (parentPort) {
    parentPort.postMessage(message);
    then?.();
  } else process.send?.(message, () => then?.());
}

async function handle(job: number, request: Request): Promise<void> {
  if (request.kind === "setup") {
    engine ??= await loadEngine(request.engine, request.threads);
    transcribers ??= new Transcribers(engine);
    await transcribers.use(request.setup);
    reply({ kind: "ready" });
  } else if (request.kind === "probe") {
    const words = request.wantsWords ? await jobs.get(job)?.endpointer.wordsSoFar() : undefined;
    reply({ kind: "probed", id: request.id, words: words ?? [] });
  } else if (request.kind === "check") {
    reply({ kind: "checked", id: request.id, odds: await engine?.checkPhrase?.(request.check) });
  } else if (request.kind === "open") {
    const { intents, choices } = request.options ?? {};
    const transcriber = await (choices ? transcribers?.borrowFor(choices) : transcribers?.borrow(intents));
    if (transcriber) jobs.set(job, { endpointer: new Endpointer(transcriber, request.options), transcriber });
  } else {
    await continueJob(job, request);
  }
}

async function continueJob(job: number, request: Request): Promise<void> {
  const open = jobs.get(job);
  if (!open) return;
  let transcript: Transcript | undefined;
  if (request.kind === "audio") transcript = await open.endpointer.push(request.samples);
  if (request.kind === "finish") transcript = await open.endpointer.finish();
  if (transcript) reply({ kind: "heard", job, transcript });
  if (!transcript && request.kind !== "cancel") return;
  open.endpointer.close();
  transcribers?.giveBack(open.transcriber);
  jobs.delete(job);
}

async function work(): Promise<void> {
  for (let next = waiting.shift(); next; next = waiting.shift()) {
    await handle(...next);
    await turn();
  }
  isWorking = false;
  decodeAhead();
}

/** Decodes speculatively, for one command at a time and only while no request is waiting. */
function decodeAhead(): void {
  for (const { endpointer } of jobs.values()) {
    if (isWorking || isDecodingAhead) return;
    const done = endpointer.decodeAhead();
    isDecodingAhead = done !== undefined;
    done?.then(() => {
      isDecodingAhead = false;
      decodeAhead();
    }, fail);
  }
}

/** The decoder's memory cannot be trusted after a failure. The pool starts another. */
function fail(error: unknown): void {
  reply({ kind: "failed", cause: causeOf(error) }, () => process.exit(1));
}

function accept([job, request]: Envelope): void {
  // Work that is still waiting when its job is cancelled must not hold up the others.
  if (request.kind === "cancel")
    waiting = waiting.filter(([other, { kind }]) => other !== job || (kind !== "audio" && kind !== "finish"));
  // A wake phrase check skips the queue: it is short, and the user is waiting for the wake cue.
  if (request.kind === "check" && engine) return void handle(job, request).catch(fail);
  waiting.push([job, request]);
  if (isWorking) return;
  isWorking = true;
  work().catch(fail);
}

if (parentPort) {
  parentPort.on("message", accept);
} else {
  process.on("message", accept).on("disconnect", () => process.exit());
  // Ctrl-C reaches all processes of a terminal. The parent decides when this one ends.
  process.on("SIGINT", () => {});
}
