import { createReadStream } from "node:fs";
import { addAbortSignal } from "node:stream";
import { AudioError, causeOf, FileError } from "../base/errors.js";
import { decodeFileStream } from "./audio-file.js";
import { withBacklog } from "./backlog.js";
import type { SampleFormat } from "./wav.js";

/** The audio of a file or pipe, or of stdin for "-": any audio format, or else raw PCM. The signal ends it early. */
export async function* audioFrom(source: string, signal: AbortSignal, raw?: SampleFormat): AsyncGenerator<Int16Array> {
  let isEmpty = true;
  try {
    const stream = addAbortSignal(signal, source === "-" ? process.stdin : createReadStream(source));
    for await (const samples of decodeFileStream(withBacklog(stream), raw)) {
      isEmpty &&= samples.length === 0;
      yield samples;
    }
    if (isEmpty) throw new AudioError("no audio: it holds no samples");
  } catch (error) {
    const Failure = error instanceof AudioError ? AudioError : FileError;
    if (!signal.aborted) throw new Failure(`${source === "-" ? "stdin" : source}: ${causeOf(error)}`, { cause: error });
  }
}
