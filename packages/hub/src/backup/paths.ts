import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";

/** The names of the folders in which a restore keeps what it replaces, and prepares what it brings. */
export const [ASIDE_PREFIX, DRAFT_PREFIX] = [".before-restore-", ".restoring-"];

/** The way from a folder to a path within it, which is "." for the folder itself. Undefined for any other path. */
export function pathWithin(folder: string, path: string): string | undefined {
  const way = relative(folder, path);
  return way.split("/")[0] === ".." ? undefined : way || ".";
}

/** Resolves the symbolic links of a path that need not exist yet. */
export function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPathOf(dirname(path)), basename(path));
}

/** The time in UTC, for the name of a file. */
export function timeStamp(): string {
  return new Date().toISOString().slice(0, 19).replace("T", "-").replaceAll(":", "");
}
