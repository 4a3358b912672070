import { Worker } from "node:worker_threads";
import { EarshotError } from "#shared/base/errors";
import { packageFile } from "#shared/base/package-file";

export function modulePath(module: string): string {
  return packageFile(`dist/hub/src/${module}.js`);
}

/** Runs a module of the hub in a thread. */
export function startThread(module: string, workerData: unknown): Worker {
  // The flags of the main thread, such as --input-type, may be wrong for a worker.
  return new Worker(modulePath(module), { workerData, execArgv: [] });
}

/** The one message that a thread of its own gives for a job. All its memory is freed afterwards. */
export function inThread<Result>(module: string, job: unknown, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const worker = startThread(module, job);
    const stop = (): void => void worker.terminate();
    signal.addEventListener("abort", stop);
    worker.once("message", (result) => {
      resolve(result);
      stop();
    });
    worker.on("error", reject).once("exit", (status) => {
      signal.removeEventListener("abort", stop);
      reject(
        new EarshotError(signal.aborted ? "it was stopped" : `its thread ended with status ${status}, and no result`),
      );
    });
  });
}
