/** A failure that the user can mend. Its message is shown as it is, without a stack trace. */
export class EarshotError extends Error {
  override name = "EarshotError";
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

/** All that is wrong with a profile, so that one round of editing can mend it. */
export class ProfileError extends EarshotError {
  override name = "ProfileError";

  constructor(readonly faults: readonly Fault[]) {
    const inOrder = faults.toSorted((a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0));
    super([...new Set(inOrder.map(describeFault))].join("\n"));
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
