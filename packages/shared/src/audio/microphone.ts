import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { PassThrough } from "node:stream";
import recorder from "node-record-lpcm16";
import { causeOf, DeviceError, errorCode } from "../base/errors.js";
import { findProgram, splitCommand } from "../base/program.js";
import type { Settings } from "../settings/schema.js";
import { withBacklog } from "./backlog.js";
import { decodeAudioStream } from "./decode.js";
import { SAMPLE_RATE } from "./pcm.js";

const STALL_SECONDS = 5;
const [WAV_MARK, MOST_HEADERS] = [Buffer.from("WAVEfmt "), 10];

/** No recording program is installed, so retrying cannot help. */
export class MissingRecorder extends DeviceError {}

/** Records until the signal aborts. Throws if the recorder fails, exits or stops delivering audio. */
export async function* microphone(settings: Settings, signal: AbortSignal): AsyncGenerator<Int16Array> {
  const child = startRecorder(settings);
  const name = child.spawnfile;
  const bytes = new PassThrough();
  const fail = (error: Error): void => void bytes.destroy(error);
  let stderrTail = "";
  child.stderr.on("data", (chunk: Buffer) => {
    stderrTail = (stderrTail + chunk).slice(-300);
  });
  // node-record-lpcm16 emits a bare string here on failure. Ignore it: the recorder's stderr says more.
  child.stdout.on("error", () => {}).pipe(bytes, { end: false });
  // After 18 hours, arecord with a WAV output writes headers in the place of audio.
  let headers = 0;
  child.stdout.on("data", (chunk: Buffer) => {
    for (let at = chunk.indexOf(WAV_MARK); at >= 0; at = chunk.indexOf(WAV_MARK, at + 1)) headers++;
    if (headers > MOST_HEADERS) fail(new DeviceError(`The recorder ${name} writes WAV headers in the place of audio.`));
    else if (chunk.length > 1000 && !chunk.includes(WAV_MARK)) headers = 0;
  });
  child.on("error", (error) => {
    const Fault = errorCode(error) === "ENOENT" ? MissingRecorder : DeviceError;
    fail(new Fault(`The recorder ${name} cannot be started: ${causeOf(error)}. Check audio.record-command.`));
  });
  const closed = new Promise<string>((resolve) => {
    child.on("close", (code, killedBy) => {
      bytes.end();
      resolve(stderrTail.trim().split("\n").at(-1) || `it ended with ${killedBy ?? `status ${code}`}`);
    });
  });
  const stop = (): void => void child.kill("SIGKILL");
  const abort = (): void => fail(signal.reason);
  signal.addEventListener("abort", abort);
  const watchdog = setTimeout(
    () => fail(new DeviceError(`The recorder ${name} gave no audio for ${STALL_SECONDS} s.`)),
    STALL_SECONDS * 1000,
  );
  process.once("exit", stop);
  try {
    signal.throwIfAborted();
    for await (const samples of decodeAudioStream(withBacklog(bytes))) {
      if (samples.length === 0) continue;
      watchdog.refresh();
      yield samples;
    }
    throw new DeviceError(`The recorder ${name} stopped: ${(await closed).replace(/\.$/, "")}.`);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    clearTimeout(watchdog);
    signal.removeEventListener("abort", abort);
    process.off("exit", stop);
    stop();
    child.stdout.destroy();
    child.stderr.destroy();
  }
}

function startRecorder(settings: Settings): ChildProcessWithoutNullStreams {
  const [program, ...args] = splitCommand(settings["audio.record-command"] ?? "");
  if (program) return spawn(program, args);
  const found = ["arecord", "sox"].find(findProgram);
  if (!found) throw new MissingRecorder("There is no recorder. Install arecord (Debian: alsa-utils) or sox.");
  // Raw audio, because a WAV stream ends at 2 GB, which is 18 hours.
  return recorder.record({
    recorder: found,
    sampleRate: SAMPLE_RATE,
    audioType: "raw",
    device: settings["audio.device"],
  }).process;
}
