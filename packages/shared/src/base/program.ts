import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { causeOf, ProgramError } from "./errors.js";

const MAX_OUTPUT_BYTES = 64 * 1024 * 1024;

export interface ProgramOptions {
  input?: string | Buffer;
  directory?: string;
  limitSeconds: number;
  /** The setting that `limitSeconds` comes from, to be named in the timeout error. */
  limitKey?: string;
  /** Matches the error message in stderr, for programs that do not print it on the last line. */
  complaint?: RegExp;
  signal?: AbortSignal;
}

/**
 * Runs a program without a shell, and returns its stdout. An error's message is worded to follow the program's name.
 */
export function runProgram(program: string, args: readonly string[], options: ProgramOptions): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    options.signal?.throwIfAborted();
    // A separate process group lets `stop` also kill any processes that the program has started.
    const child = spawn(program, args, { cwd: options.directory, detached: true });
    const output: Buffer[] = [];
    let outputBytes = 0;
    let complaint = "";
    const fail = (message: string, cause?: unknown): void => {
      release();
      reject(new ProgramError(message, { cause }));
    };
    const stop = (message: string): void => {
      try {
        if (child.pid) process.kill(-child.pid, "SIGKILL");
      } catch {
        // The program has already exited.
      }
      child.stdout.destroy();
      child.stderr.destroy();
      fail(message);
    };
    const timer = setTimeout(
      () => stop(`was stopped after ${options.limitSeconds} s${options.limitKey ? ` (${options.limitKey})` : ""}`),
      options.limitSeconds * 1000,
    );
    const abort = (): void => stop("was stopped");
    const release = (): void => {
      clearTimeout(timer);
      options.signal?.removeEventListener("abort", abort);
    };
    options.signal?.addEventListener("abort", abort);
    child.stdout.on("data", (chunk: Buffer) => {
      output.push(chunk);
      outputBytes += chunk.length;
      if (outputBytes > MAX_OUTPUT_BYTES) stop(`was stopped after printing ${MAX_OUTPUT_BYTES / 2 ** 20} MiB`);
    });
    child.stderr.on("data", (chunk: Buffer) => {
      complaint = (complaint + chunk).slice(-100_000);
    });
    child.on("error", (error) => fail(`could not be started: ${causeOf(error)}`, error));
    child.on("close", (code, signal) => {
      release();
      const lastLine = (options.complaint?.exec(complaint)?.[0] ?? complaint.trim().split("\n").at(-1))?.slice(-300);
      if (code === 0) resolve(Buffer.concat(output));
      else fail(`ended with ${signal ?? `status ${code}`}${lastLine ? ` (${lastLine})` : ""}`);
    });
    // Ignore EPIPE: a program need not read its input.
    child.stdin.on("error", () => {}).end(options.input);
  });
}

/** Splits a command from the settings into program and arguments. Quotes group; nothing else is special. */
export function splitCommand(command: string): string[] {
  const words = command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** The path of a program on the PATH, if it is there. */
export function findProgram(name: string): string | undefined {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((directory) => join(directory, name))
    .find(existsSync);
}
