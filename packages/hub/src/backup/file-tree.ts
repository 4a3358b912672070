import { lstat, readdir, readFile, realpath, stat } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import { causeOf, EarshotError, errorCode, FileError, LimitError } from "#shared/base/errors";
import { beginsAsBackup, type Entry, MOST_BYTES } from "./archive.js";
import { ASIDE_PREFIX, DRAFT_PREFIX, pathWithin } from "./paths.js";

/** Half-written files, and marks that mean something only to the process that made them. */
const TRANSIENT = /^\..*\.tmp$|\.json\.lock$|^\.in-command-|^lost\+found$/;

/** Where a walk began: on the disk, with links resolved, and in the archive. */
interface Root {
  real: string;
  path: string;
}

/**
 * Reads files and folders as entries of a backup. The hub replaces a stored file in one step, and each is read whole
 * through one handle, so the hub may run meanwhile.
 */
export class FileTree {
  readonly entries: Entry[] = [];
  readonly leftOut: string[] = [];
  private bytes = 0;

  /** No walk enters the `foreign` folders, unless it begins in them. */
  constructor(private readonly foreign: string[]) {}

  has(path: string): boolean {
    return this.entries.some((entry) => entry.path === path);
  }

  addFolder(path: string): void {
    if (!this.has(path)) this.entries.push({ kind: "folder", path, mode: 0o700 });
  }

  /** Adds a file, or a folder with all that is in it. */
  async add(source: string, path: string): Promise<void> {
    await this.visit(source, path, undefined, []);
  }

  private async visit(source: string, path: string, root: Root | undefined, above: string[]): Promise<void> {
    try {
      const real = await realpath(source);
      if (root && this.foreign.includes(real)) return;
      const inner = root && (await lstat(source)).isSymbolicLink() ? pathWithin(root.real, real) : undefined;
      const isCarried = (way: string): boolean =>
        !this.foreign.some((folder) => root && pathWithin(folder, real) && !pathWithin(folder, root.real)) &&
        !way.split("/").some((name) => name.startsWith(ASIDE_PREFIX));
      // What a link to elsewhere leads to will not be on the new machine, so that takes the place of the link.
      if (root && inner !== undefined && isCarried(inner)) {
        const target = relative(dirname(path), join(root.path, inner)) || ".";
        this.entries.push({ kind: "link", path, mode: 0o777, target });
        return;
      }
      const stats = await stat(real);
      const mode = stats.mode & 0o777;
      if (stats.isFile()) return await this.addFile(source, path, mode, stats.size);
      if (!stats.isDirectory()) return this.leave(source, "it is no file or folder");
      if (above.includes(real)) return this.leave(source, "it is a link to a folder that holds it");
      this.entries.push({ kind: "folder", path, mode });
      for (const name of (await readdir(real)).sort()) {
        if (name.startsWith(ASIDE_PREFIX)) this.leave(join(source, name), "it is what an earlier restore replaced");
        else if (!TRANSIENT.test(name) && !name.startsWith(DRAFT_PREFIX))
          await this.visit(join(source, name), `${path}/${name}`, root ?? { real, path }, [...above, real]);
      }
    } catch (error) {
      if (error instanceof EarshotError) throw error;
      if (["ENOENT", "ELOOP"].includes(errorCode(error) ?? "")) return this.leave(source, "it leads to no file");
      throw new FileError(`Cannot read ${source}: ${causeOf(error)}. No backup was made. Run this as the hub's user.`);
    }
  }

  private async addFile(source: string, path: string, mode: number, size: number): Promise<void> {
    if (this.bytes + size > MOST_BYTES)
      throw new LimitError(`With ${source}, the backup would hold over 1 GiB. Move large files out of the profile.`);
    const content = await readFile(source);
    if (beginsAsBackup(content)) return this.leave(source, "it is a backup itself");
    this.bytes += content.length;
    this.entries.push({ kind: "file", path, mode, content });
  }

  private leave(source: string, reason: string): void {
    this.leftOut.push(`${source}: ${reason}`);
  }
}
