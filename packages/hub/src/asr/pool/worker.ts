import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import type { Transcript } from "#shared/transcript";
import { Endpointer } from "../endpointer.js";
import type { DecodeOptions, Recognizer } from "../engines/sphinx/recognizer.js";
import { type DecoderSetup, Recognizers } from "../engines/sphinx/recognizers.js";

/** A stream is "open", any number of "audio", then "finish" or "cancel". A "recording" is a job by itself. */
export type Request =
  | { kind: "finish" | "cancel" | "probe" }
  | { kind: "open"; options?: DecodeOptions }
  | { kind: "audio" | "recording"; samples: Int16Array; options?: DecodeOptions }
  | { kind: "setup"; setup: DecoderSetup };

export type Reply = "ready" | "probed" | { job: number; transcript: Transcript };

const recognizers = new Recognizers();
const streams = new Map<number, { endpointer: Endpointer; recognizer: Recognizer }>();
const reply = (message: Reply): void => parentPort?.postMessage(message);

async function handle(job: number, request: Request): Promise<void> {
  if (request.kind === "setup") {
    await recognizers.use(request.setup);
    reply("ready");
  } else if (request.kind === "probe") {
    reply("probed");
  } else if (request.kind === "open") {
    const recognizer = await recognizers.borrow(request.options?.intents);
    streams.set(job, { endpointer: new Endpointer(recognizer), recognizer });
  } else if (request.kind === "recording") {
    const recognizer = await recognizers.borrow(request.options?.intents);
    reply({ job, transcript: await recognizer.transcribe(request.samples, request.options) });
    recognizers.giveBack(recognizer);
  } else {
    await continueStream(job, request);
  }
}

async function continueStream(job: number, request: Request): Promise<void> {
  const stream = streams.get(job);
  if (!stream) return;
  let transcript: Transcript | undefined;
  if (request.kind === "audio") transcript = await stream.endpointer.push(request.samples);
  if (request.kind === "finish") transcript = await stream.endpointer.finish();
  if (transcript) reply({ job, transcript });
  if (!transcript && request.kind !== "cancel") return;
  stream.endpointer.close();
  recognizers.giveBack(stream.recognizer);
  streams.delete(job);
}

type Envelope = [job: number, request: Request];

let waiting: Envelope[] = [[0, { kind: "setup", setup: workerData }]];
let isWorking = false;

/** Audio that is still waiting when its job is cancelled must not hold up the others. */
function accept([job, request]: Envelope): void {
  if (request.kind === "cancel") waiting = waiting.filter(([other, { kind }]) => other !== job || kind !== "audio");
  waiting.push([job, request]);
}

// A failure is left to end the thread, as the decoder's memory cannot be trusted after one. The pool starts another.
async function work(port: MessagePort): Promise<void> {
  if (isWorking) return;
  isWorking = true;
  for (let next = waiting.shift(); next; next = waiting.shift()) {
    await handle(...next);
    for (let more = receiveMessageOnPort(port); more; more = receiveMessageOnPort(port)) accept(more.message);
  }
  isWorking = false;
}

const port = parentPort as MessagePort;
port.on("message", (envelope: Envelope) => {
  accept(envelope);
  void work(port);
});
void work(port);
