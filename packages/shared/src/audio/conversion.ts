import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import pLimit from "p-limit";
import { AudioError, causeOf, ProgramError } from "../base/errors.js";
import { findProgram, runProgram } from "../base/program.js";
import { COMPRESSED_WAV, FORMATS, type ForeignFormatError } from "./file-format.js";

/** What a file is converted to: 16-bit mono at `rate`. A longer file is refused. */
export interface Target {
  rate: number;
  longestSeconds: number;
}

/** A file that is longer than its reader allows. */
export class TooLongError extends AudioError {}

interface Run {
  program: "ffmpeg" | "sox";
  args: string[];
}

const DEMUXERS = [...new Set([...FORMATS, COMPRESSED_WAV].flatMap(({ ffmpeg }) => ffmpeg ?? []))].join(",");
const inTurn = pLimit(Math.min(4, availableParallelism()));

/** Decodes a file that `refusal` was thrown for, with ffmpeg or sox. If one of them fails, the other is tried. */
export async function convert(file: Buffer, refusal: ForeignFormatError, target: Target): Promise<Int16Array> {
  const failures: string[] = [];
  for (const { program, args } of runsFor(refusal, target)) {
    try {
      const options = { input: file, limitSeconds: limitSecondsFor(target) };
      return samplesOf(await inTurn(() => runProgram(program, args, options)), target);
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      failures.push(`${program} ${error.message}`);
    }
  }
  throw unreadable(refusal, failures);
}

/** The same, but it blocks. That suits only the short sounds that are read at the start. */
export function convertNow(file: Buffer, refusal: ForeignFormatError, target: Target): Int16Array {
  const failures: string[] = [];
  for (const { program, args } of runsFor(refusal, target)) {
    const { status, stdout, error } = spawnSync(program, args, {
      input: file,
      stdio: ["pipe", "pipe", "ignore"],
      timeout: 1000 * limitSecondsFor(target),
      killSignal: "SIGKILL",
      maxBuffer: 2 * target.rate * (target.longestSeconds + 2),
    });
    if (status === 0 && stdout.length > 0) return samplesOf(stdout, target);
    failures.push(`${program} ${status === null && error ? `failed: ${causeOf(error)}` : "found no audio in it"}`);
  }
  throw unreadable(refusal, failures);
}

function limitSecondsFor({ longestSeconds }: Target): number {
  return Math.round(10 + longestSeconds / 10);
}

function runsFor({ finding, format }: ForeignFormatError, { rate, longestSeconds }: Target): Run[] {
  // One second more shows that the file is too long.
  const seconds = longestSeconds + 1;
  // The file comes on stdin, and no protocol is allowed that could open another. "cache" lets ffmpeg seek in it, which
  // it must if the index is at the end. "async" puts silence where a telephone codec has left out a pause.
  const ffmpeg = `-v error -nostdin -protocol_whitelist cache,pipe -format_whitelist ${DEMUXERS} -read_ahead_limit -1
    -threads 1 -i cache:pipe:0 -map 0:a:0 -af aresample=${rate}:async=1 -ac 1 -t ${seconds} -f s16le pipe:1`;
  const sox = `-V1 -D -t ${format.sox} - -t raw -e signed -b 16 -L - trim 0 ${seconds} channels 1 rate ${rate}`;
  const runs: Run[] = [];
  if (format.ffmpeg) runs.push({ program: "ffmpeg", args: ffmpeg.split(/\s+/) });
  if (format.sox) runs.push({ program: "sox", args: sox.split(" ") });
  const installed = runs.filter(({ program }) => findProgram(program));
  if (installed.length > 0) return installed;
  throw new AudioError(`${finding}. Install ${runs.map(({ program }) => program).join(" or ")} to have it converted`);
}

function samplesOf(output: Buffer, { rate, longestSeconds }: Target): Int16Array {
  const count = Math.floor(output.length / 2);
  if (count === 0) throw new ProgramError("found no audio in it");
  if (count > rate * longestSeconds)
    throw new TooLongError(`it is longer than ${longestSeconds} s, the most that is converted. Save it as a plain WAV`);
  return new Int16Array(new Uint8Array(output.subarray(0, 2 * count)).buffer);
}

function unreadable({ finding }: ForeignFormatError, failures: string[]): AudioError {
  const advice = findProgram("ffmpeg") ? "It may be damaged" : "Install ffmpeg, which reads more formats";
  return new AudioError(`${finding}, and it cannot be converted: ${failures.join("; ")}. ${advice}`);
}
