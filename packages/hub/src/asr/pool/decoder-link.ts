import { fork } from "node:child_process";
import { once } from "node:events";
import { causeOf } from "#shared/base/errors";
import { modulePath, startThread } from "../../threads.js";
import type { Envelope, Reply } from "./decoder.js";

const MODULE = "asr/pool/decoder";

/** A running decoder, be it a thread or a process. */
export interface DecoderLink {
  send(envelope: Envelope): void;
  /** Sets whether the decoder keeps the program from exiting (ref or unref). */
  hold(isHeld: boolean): void;
  terminate(): Promise<unknown>;
}

interface Handlers {
  onReply(reply: Reply): void;
  /** Called once. `cause` is set for a crash that the decoder could not report in a "failed" reply. */
  onExit(cause?: string): void;
}

export function startDecoder(isolation: "thread" | "process", handlers: Handlers): DecoderLink {
  return isolation === "thread" ? asThread(handlers) : asProcess(handlers);
}

function asThread({ onReply, onExit }: Handlers): DecoderLink {
  const worker = startThread(MODULE, undefined);
  let cause: string | undefined;
  worker.on("message", onReply).on("exit", () => onExit(cause));
  worker.on("error", (error) => {
    cause = causeOf(error);
  });
  return {
    send: (envelope) => worker.postMessage(envelope),
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
    terminate: () => worker.terminate(),
  };
}

function asProcess({ onReply, onExit }: Handlers): DecoderLink {
  const child = fork(modulePath(MODULE), {
    serialization: "advanced",
    stdio: ["ignore", "ignore", "inherit", "ipc"],
    // A decoder's objects are few and short-lived, and V8 would otherwise keep tens of megabytes for them.
    execArgv: ["--max-semi-space-size=4"],
  });
  child.on("message", onReply);
  const closed = once(child, "close").then(
    ([, signal]) => onExit(signal && signal !== "SIGKILL" ? `it got the signal ${signal}` : undefined),
    (error) => onExit(causeOf(error)),
  );
  const hold = (isHeld: boolean): void => {
    for (const handle of [child, child.channel]) isHeld ? handle?.ref() : handle?.unref();
  };
  return {
    // Send errors are ignored, because `onExit` reports a dead decoder.
    send: (envelope) => child.send(envelope, () => {}),
    hold,
    terminate() {
      hold(true);
      child.kill("SIGKILL");
      return closed;
    },
  };
}
