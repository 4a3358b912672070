import {
  chmodSync,
  chownSync,
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { clearDrafts, draftFor } from "./drafts.js";

/** Each folder is cleared of old drafts once, because a command may write thousands of files in it. */
const cleared = new Set<string>();

/**
 * Writes a file so that readers see either the old content or all of the new, even after a full disk or a power cut.
 * Symbolic links, modes and owners are kept.
 */
export function writeAtomically(path: string, content: string | Uint8Array, modeIfNew?: number): void {
  const file = existsSync(path) ? realpathSync(path) : path;
  const old = statSync(file, { throwIfNoEntry: false });
  const mode = old?.mode ?? modeIfNew;
  const draft = draftFor(file);
  mkdirSync(dirname(file), { recursive: true });
  if (!cleared.has(dirname(file))) clearDrafts(dirname(file));
  cleared.add(dirname(file));
  try {
    writeFileSync(draft, content, { flush: true, mode });
    if (mode !== undefined) chmodSync(draft, mode);
    if (old && process.getuid?.() === 0) chownSync(draft, old.uid, old.gid);
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
  flushFolder(dirname(file));
}

/** Syncs the folder, which makes the rename durable. */
function flushFolder(folder: string): void {
  try {
    const descriptor = openSync(folder, "r");
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Some file systems cannot sync a folder. The file is complete either way.
  }
}
