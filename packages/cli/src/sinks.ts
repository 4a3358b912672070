import { existsSync, openSync, writeSync } from "node:fs";
import { play } from "#shared/audio/speaker";
import { causeOf, FileError } from "#shared/base/errors";
import type { Settings } from "#shared/settings/schema";
import type { SpeechEvent } from "#shared/vad/segmenter";

export type Sink = (data: Buffer | string) => void;

/**
 * Writes to a file or pipe, or to stdout for "-". Opens the file at once, so a wrong path fails before anyone speaks.
 */
export function sinkFor(path: string): Sink {
  if (path === "-" || path === "/dev/stdout") return (data) => void process.stdout.write(data);
  const guarded = <T>(act: () => T): T => {
    try {
      return act();
    } catch (error) {
      throw new FileError(`Cannot write ${path}: ${causeOf(error)}.`);
    }
  };
  const file = guarded(() => openSync(path, "w"));
  return (data) => {
    const bytes = Buffer.from(data);
    for (let done = 0; done < bytes.length; ) done += guarded(() => writeSync(file, bytes, done));
  };
}

/** A speech event as a JSON line. Each field has two names, because voice2json's manual and program disagree. */
export function eventLine({ kind, time }: SpeechEvent): string {
  return `${JSON.stringify({ event: kind, time_seconds: time, type: kind, time })}\n`;
}

/** Writes each WAV to the sink if there is one, and else plays it. */
export function soundOutput(wavSink: string | undefined, settings: Settings): (wav: Buffer) => unknown {
  return wavSink === undefined ? (wav) => play(wav, settings) : sinkFor(wavSink);
}

/** Adds "-2", "-3" and so on to a path without extension, until no WAV file has that name. */
export function freeStem(stem: string): string {
  let free = stem;
  for (let number = 2; existsSync(`${free}.wav`); number++) free = `${stem}-${number}`;
  return free;
}
