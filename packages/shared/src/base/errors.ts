/** Programs may rely on these, so none is ever renamed. A message may be reworded at any time. */
export type ErrorCode =
  | "bad-audio"
  | "bad-input"
  | "bad-model"
  | "bad-profile"
  | "bad-settings"
  | "audio-device"
  | "file"
  | "network"
  | "over-limit"
  | "program"
  | "text-to-speech"
  | "failed";

/** A failure that the user can mend. Its message is shown as it is, without a stack trace. */
export class EarshotError extends Error {
  override name = "EarshotError";
  readonly code: ErrorCode = "failed";
}

/** Audio that is empty, damaged or in a format that cannot be read. */
export class AudioError extends EarshotError {
  override readonly code = "bad-audio";
}

/** An argument, a message or a request that cannot be used. */
export class InputError extends EarshotError {
  override readonly code = "bad-input";
}

/** A model that is missing, damaged or cannot run here. */
export class ModelError extends EarshotError {
  override readonly code = "bad-model";
}

/** Settings that are each valid, but do not work together or on this machine. */
export class SettingsError extends EarshotError {
  override readonly code = "bad-settings";
}

/** The microphone or the speaker cannot be used. */
export class DeviceError extends EarshotError {
  override readonly code = "audio-device";
}

/** A file cannot be read or written. */
export class FileError extends EarshotError {
  override readonly code = "file";
}

/** A port cannot be opened, or a server cannot be reached or refuses. */
export class NetworkError extends EarshotError {
  override readonly code = "network";
}

/** One of the `limits.*` settings is reached. */
export class LimitError extends EarshotError {
  override readonly code = "over-limit";
}

/** Another program is missing or has failed. */
export class ProgramError extends EarshotError {
  override readonly code = "program";
}

/** A text cannot be made into speech. */
export class SynthesisError extends EarshotError {
  override readonly code = "text-to-speech";
}

/** A place in a file, or the name of a flag or variable. Lines and columns count from 1. */
export interface Place {
  file: string;
  line?: number;
  column?: number;
}

export interface Fault extends Place {
  cause: string;
  fix: string;
}

/** Faults stop the training. Notices say where a file may not mean what its writer thinks. */
export interface Findings {
  faults: Fault[];
  notices: Fault[];
}

export function describeFault({ file, line, column, cause, fix }: Fault): string {
  return `${[file, line, column].filter((part) => part !== undefined).join(":")}: ${cause}. ${fix}.`;
}

const MOST_LISTED = 8;

/** "a, b, c", cut short if there are many. */
export function listSome(items: readonly (string | number | undefined)[]): string {
  const more = items.length - MOST_LISTED;
  return `${items.slice(0, MOST_LISTED).join(", ")}${more > 0 ? ` and ${more} more` : ""}`;
}

/** One notice for each file and kind: the first, which also names the lines of the others. */
export function oncePerFile(notices: Fault[], kindOf: (notice: Fault) => string = () => ""): Fault[] {
  const kinds = new Map<string, { first: Fault; lines: Set<number | undefined> }>();
  for (const notice of notices) {
    const key = `${notice.file}\n${kindOf(notice)}`;
    const kind = kinds.get(key) ?? { first: notice, lines: new Set() };
    if (notice.line !== kind.first.line) kind.lines.add(notice.line);
    kinds.set(key, kind);
  }
  return [...kinds.values()].map(({ first, lines }) => {
    const others = `likewise on line${lines.size > 1 ? "s" : ""} ${listSome([...lines])}`;
    return lines.size > 0 ? { ...first, cause: `${first.cause} (${others})` } : first;
  });
}

function describeInOrder(faults: readonly Fault[]): string[] {
  const inOrder = faults.toSorted((a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0));
  return [...new Set(inOrder.map(describeFault))];
}

/** All that is wrong with a profile, so that one round of editing can mend it. Its notices may explain a fault. */
export class ProfileError extends EarshotError {
  override name = "ProfileError";
  override readonly code = "bad-profile";

  constructor(
    readonly faults: readonly Fault[],
    readonly notices: readonly Fault[] = [],
  ) {
    super([...describeInOrder(faults), ...describeInOrder(notices).map((line) => `warning: ${line}`)].join("\n"));
  }
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "no such file",
  EACCES: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  ENOSPC: "the disk is full",
  ECONNREFUSED: "connection refused",
  ENOTFOUND: "unknown host",
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The cause of any thrown value in a few plain words. */
export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}
