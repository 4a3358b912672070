import { parentPort, workerData } from "node:worker_threads";
import type { Profile } from "#shared/settings/profile";
import type { Transcript } from "#shared/transcript";
import { Endpointer } from "./endpointer.js";
import type { Grammar } from "./grammar.js";
import { type DecodeOptions, Recognizer } from "./recognizer.js";

export interface WorkerSetup {
  profile: Profile;
  grammar: Grammar;
}

/** A stream is "open", any number of "audio", then "finish" or "cancel". A "recording" is a job by itself. */
export type Request =
  | { kind: "open" | "finish" | "cancel" }
  | { kind: "audio" | "recording"; samples: Int16Array; options?: DecodeOptions };

export type Reply = "ready" | { job: number; transcript: Transcript };

const { profile, grammar } = workerData as WorkerSetup;
const recognizer = await Recognizer.create(profile, grammar);
const streams = new Map<number, Endpointer>();
const reply = (message: Reply): void => parentPort?.postMessage(message);

async function handle(job: number, request: Request): Promise<void> {
  const stream = streams.get(job);
  let transcript: Transcript | undefined;
  if (request.kind === "open") streams.set(job, new Endpointer(recognizer));
  if (request.kind === "recording") transcript = await recognizer.transcribe(request.samples, request.options);
  if (request.kind === "audio") transcript = await stream?.push(request.samples);
  if (request.kind === "finish") transcript = await stream?.finish();
  if (transcript) reply({ job, transcript });
  if (transcript || request.kind === "cancel") {
    stream?.close();
    streams.delete(job);
  }
}

// A failure is left to end the thread, as the decoder's memory cannot be trusted after one. The pool starts another.
let queue = Promise.resolve();
parentPort?.on("message", ([job, request]: [number, Request]) => {
  queue = queue.then(() => handle(job, request));
});
reply("ready");
