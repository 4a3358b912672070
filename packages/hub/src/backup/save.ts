import { chmodSync, closeSync, openSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "#shared/base/atomic-file";
import { causeOf, FileError } from "#shared/base/errors";
import { beginsAsBackup } from "./archive.js";
import { timeStamp } from "./paths.js";

export function backupName(): string {
  return `earshot-backup-${timeStamp()}.tar.gz`;
}

/** Writes an archive for its owner alone, and gives its path. `target` is a folder, a new file or an earlier backup. */
export function saveBackup(archive: Buffer, target: string): string {
  try {
    const isFolder = target.endsWith("/") || statSync(target, { throwIfNoEntry: false })?.isDirectory();
    const file = isFolder ? join(target, backupName()) : target;
    const old = statSync(file, { throwIfNoEntry: false });
    if (old && !(old.isFile() && (old.size === 0 || beginsAsBackup(startOf(file)))))
      throw new Error("something that is not a backup has that name");
    // The new file takes the mode of the one that it replaces.
    if (old && old.mode & 0o177) chmodSync(file, 0o600);
    writeAtomically(file, archive, 0o600);
    return file;
  } catch (error) {
    throw new FileError(`Cannot write ${target}: ${causeOf(error)}. Name another file, or "-" for stdout.`);
  }
}

function startOf(file: string): Buffer {
  const [descriptor, bytes] = [openSync(file, "r"), Buffer.alloc(4096)];
  try {
    return bytes.subarray(0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}
