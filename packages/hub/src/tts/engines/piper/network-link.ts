import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import pLimit from "p-limit";
import { fileStamp } from "#shared/base/cache";
import type { Inputs } from "#shared/models/runtime";
import { modulePath } from "../../../threads.js";
import type { Reply } from "./network-process.js";

/** Left alone, glibc asks the kernel anew for each large tensor, which takes a fifth of a sentence's time. */
const REUSE_MEMORY = { MALLOC_MMAP_THRESHOLD_: `${32 << 20}`, MALLOC_TRIM_THRESHOLD_: `${128 << 20}` };

/** Keeps the latest voice loaded in a process of its own. One that dies or hangs is replaced at the next sentence. */
export class NetworkLink {
  private readonly queue = pLimit(1);
  private running?: { child: ChildProcess; stamp: string };

  run(file: string, inputs: Inputs, limitSeconds: number): Promise<Int16Array> {
    return this.queue(async () => {
      const child = this.childFor(file);
      const done = new AbortController();
      const { signal } = done;
      // The timer also keeps the program alive, which the idle process must not.
      const timer = setTimeout(() => done.abort(), 1000 * limitSeconds);
      try {
        child.send(inputs, () => {});
        const reply = await Promise.race([
          once(child, "message", { signal }).then(([message]): Reply => message),
          once(child, "exit", { signal }).then(([status, cause]) => ({
            error: `its process ended with ${cause ?? status}`,
          })),
        ]);
        if ("error" in reply) throw new Error(reply.error);
        return reply.samples;
      } catch (error) {
        this.close();
        throw signal.aborted ? new Error(`it was stopped after ${limitSeconds} s (limits.service-seconds)`) : error;
      } finally {
        clearTimeout(timer);
        done.abort();
      }
    });
  }

  close(): void {
    this.running?.child.kill("SIGKILL");
    this.running = undefined;
  }

  private childFor(file: string): ChildProcess {
    const stamp = fileStamp(file);
    if (this.running?.stamp === stamp && this.running.child.connected) return this.running.child;
    this.close();
    const child = fork(modulePath("tts/engines/piper/network-process"), [file], {
      env: { ...REUSE_MEMORY, ...process.env },
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
      execArgv: ["--max-semi-space-size=1"],
    });
    // `run` reports the errors that matter.
    child.on("error", () => {}).unref();
    child.channel?.unref();
    this.running = { child, stamp };
    return child;
  }
}
