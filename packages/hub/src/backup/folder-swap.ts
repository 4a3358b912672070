import {
  chmodSync,
  existsSync,
  lchownSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { cacheDirectory } from "#shared/base/cache";
import type { Entry } from "./archive.js";
import { ASIDE_PREFIX, DRAFT_PREFIX, pathWithin, realPathOf, timeStamp } from "./paths.js";

/**
 * Replaces what is in a folder, and can take that back. All happens within the folder, because it may be a mount point,
 * or lie where its user cannot write, as a service's does.
 */
export class FolderSwap {
  /** Where the old content is, if there was any. */
  aside?: string;
  private draft?: string;
  private readonly undos: (() => void)[] = [];

  /** The paths of the entries count from the folder. */
  constructor(
    readonly folder: string,
    private readonly entries: Entry[],
  ) {}

  /** The names that would be moved aside. */
  inTheWay(): string[] {
    const cache = realPathOf(cacheDirectory());
    const stays = (name: string): boolean =>
      name === "lost+found" ||
      name.startsWith(ASIDE_PREFIX) ||
      name.startsWith(DRAFT_PREFIX) ||
      pathWithin(join(this.folder, name), cache) !== undefined;
    const isBrought = (name: string): boolean => this.entries.some(({ path }) => path === name);
    return (existsSync(this.folder) ? readdirSync(this.folder) : []).filter((name) => !stays(name) || isBrought(name));
  }

  /** Writes the new content beside the old, so that a full disk shows before anything is moved. */
  prepare(): void {
    this.makeFolder(this.folder);
    const draft = mkdtempSync(join(this.folder, DRAFT_PREFIX));
    this.draft = draft;
    this.undos.push(() => rmSync(draft, { recursive: true }));
    for (const entry of this.entries) {
      const path = join(draft, entry.path);
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      if (entry.kind === "folder") mkdirSync(path, { recursive: true, mode: 0o700 });
      else if (entry.kind === "file") writeFileSync(path, entry.content, { flag: "wx", mode: 0o600, flush: true });
    }
    // Links come last, so that nothing is written through one.
    for (const entry of this.entries) {
      const path = join(draft, entry.path);
      if (entry.kind === "link") symlinkSync(entry.target, path);
      else if (entry.path !== ".") chmodSync(path, entry.kind === "folder" ? entry.mode | 0o700 : entry.mode);
      for (let each = path; each !== draft; each = dirname(each)) ownLike(this.folder, each);
    }
  }

  commit(): void {
    const { folder, draft } = this;
    if (!draft) throw new Error("A swap must be prepared first");
    const old = this.inTheWay();
    if (old.length > 0) {
      const aside = mkdtempSync(join(folder, `${ASIDE_PREFIX}${timeStamp()}-`));
      this.aside = aside;
      this.undos.push(() => rmdirSync(aside));
      ownLike(folder, aside);
      for (const name of old) this.move(join(folder, name), join(aside, name));
    }
    // A secret may have been protected only by the mode of its folder.
    const { mode, uid } = statSync(folder);
    const allowed = 0o7700 | (this.entries.find(({ path }) => path === ".")?.mode ?? 0);
    if (mode & 0o777 & ~allowed && [0, uid].includes(process.getuid?.() ?? 0)) {
      chmodSync(folder, mode & allowed);
      this.undos.push(() => chmodSync(folder, mode));
    }
    for (const name of readdirSync(draft)) this.move(join(draft, name), join(folder, name));
  }

  /** Also removes the drafts of restores that were killed. */
  finish(): void {
    for (const name of readdirSync(this.folder))
      if (name.startsWith(DRAFT_PREFIX)) rmSync(join(this.folder, name), { recursive: true });
  }

  undo(): void {
    for (const undo of this.undos.splice(0).reverse()) undo();
  }

  private move(from: string, to: string): void {
    renameSync(from, to);
    this.undos.push(() => renameSync(to, from));
  }

  private makeFolder(folder: string): void {
    if (existsSync(folder)) return;
    this.makeFolder(dirname(folder));
    mkdirSync(folder, { mode: folder === this.folder ? 0o700 : 0o755 });
    this.undos.push(() => rmdirSync(folder));
    ownLike(dirname(folder), folder);
  }
}

/** What root restores into a user's folder must be that user's, or the hub could not read it. */
function ownLike(folder: string, path: string): void {
  const { uid, gid } = statSync(folder);
  if (process.getuid?.() === 0 && uid !== 0) lchownSync(path, uid, gid);
}
