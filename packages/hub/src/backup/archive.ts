import { posix } from "node:path";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { constants, createGzip, gunzip, gunzipSync } from "node:zlib";
import { Header, Parser, Pax, type ReadEntry } from "tar";
import { z } from "zod";
import { causeOf, errorCode, InputError } from "#shared/base/errors";
import { checkShape } from "#shared/protocol/messages";

export const FORMAT_VERSION = 1;
/** A backup is made and checked in memory. */
export const MOST_BYTES = 2 ** 30;
const MANIFEST = "earshot-backup.json";
const BLOCK = 512;
const TAR_TYPES = { file: "File", folder: "Directory", link: "SymbolicLink" } as const;

/** Paths in a manifest count from the profile's folder, and stay within it. */
const innerPath = z.string().refine(staysInside, "leads out of the profile");

const manifestShape = z.object({
  version: z.literal(FORMAT_VERSION),
  earshot: z.string(),
  created_at: z.string(),
  /** The settings that must name another path on a new machine. `was` is there if the file lay outside the profile. */
  paths: z.array(z.object({ key: z.string(), path: innerPath, was: z.string().optional() })),
  /** Only if profile.yml names the storage folder. `path` is there if that lay within the profile. */
  storage: z.object({ path: innerPath.optional() }).optional(),
  left_out: z.array(z.string()),
});

export type Manifest = z.output<typeof manifestShape>;

/** `path` begins with "profile" or "storage". */
export type Entry = { path: string; mode: number } & (
  | { kind: "file"; content: Buffer }
  | { kind: "folder" }
  | { kind: "link"; target: string }
);

export interface Backup {
  manifest: Manifest;
  entries: Entry[];
}

/** A plain .tar.gz, with the manifest first. */
export function packBackup({ manifest, entries }: Backup): Promise<Buffer> {
  const content = Buffer.from(
    `${JSON.stringify({ ...manifest, entries: entries.map(({ path }) => path) }, null, 2)}\n`,
  );
  const all: Entry[] = [{ kind: "file", path: MANIFEST, mode: 0o600, content }, ...entries];
  return pipeline(tarBlocks(all, new Date(manifest.created_at)), createGzip(), buffer);
}

function* tarBlocks(entries: Entry[], mtime: Date): Generator<Buffer> {
  for (const entry of entries) {
    const { path, mode } = entry;
    const content = entry.kind === "file" ? entry.content : Buffer.alloc(0);
    const linkpath = entry.kind === "link" ? entry.target : undefined;
    const header = new Header({
      path,
      mode,
      linkpath,
      mtime,
      uid: 0,
      gid: 0,
      size: content.length,
      type: TAR_TYPES[entry.kind],
    });
    const block = Buffer.alloc(BLOCK);
    if (header.encode(block)) yield new Pax({ path, linkpath }).encode();
    yield* [block, content, Buffer.alloc(-content.length & (BLOCK - 1))];
  }
  yield Buffer.alloc(2 * BLOCK);
}

/** Whether a file begins as a backup does. Its first few kilobytes are enough. */
export function beginsAsBackup(bytes: Buffer): boolean {
  try {
    const start = gunzipSync(bytes.subarray(0, 4096), { finishFlush: constants.Z_SYNC_FLUSH });
    return start.toString("latin1", 0, MANIFEST.length) === MANIFEST;
  } catch {
    return false;
  }
}

/** Reads and checks all of an archive. `name` is what an error calls it. */
export async function unpackBackup(archive: Buffer, name: string): Promise<Backup> {
  try {
    const { members, damage } = await readTar(archive);
    const found = members.find(({ path }) => path === MANIFEST);
    if (!found) throw new Error(`it is not a backup of Earshot, since it has no ${MANIFEST}`);
    if (damage) throw new Error(`it is damaged (${damage})`);
    const { entries: listed, ...manifest } = readManifest(found.content);
    const entries = members.filter((member) => member !== found && member.path !== ".").map(entryOf);
    checkEntries(entries, listed);
    return { manifest, entries };
  } catch (error) {
    throw new InputError(`Cannot restore ${name}: ${causeOf(error)}. Nothing was changed.`);
  }
}

interface Member {
  path: string;
  header: ReadEntry;
  content: Buffer;
}

async function readTar(archive: Buffer): Promise<{ members: Member[]; damage?: string }> {
  if (archive.length === 0) throw new Error("it is empty");
  // Some browsers take the compression off a download.
  const tar = archive[0] === 0x1f && archive[1] === 0x8b ? await decompress(archive) : archive;
  const members: Member[] = [];
  let damage: string | undefined;
  const parser = new Parser({
    onwarn: (_, message) => {
      damage ??= causeOf(message);
    },
    onReadEntry(header) {
      const member: Member = { path: header.path.replace(/^\.\/(?=.)|\/$/g, ""), header, content: Buffer.alloc(0) };
      members.push(member);
      header.on("data", (chunk) => {
        member.content = member.content.length > 0 ? Buffer.concat([member.content, chunk]) : chunk;
      });
    },
  });
  await new Promise((resolve, reject) => parser.on("end", resolve).on("error", reject).end(tar));
  return { members, damage };
}

async function decompress(archive: Buffer): Promise<Buffer> {
  try {
    // The margin is for tar's headers.
    return await promisify(gunzip)(archive, { maxOutputLength: 1.5 * MOST_BYTES });
  } catch (error) {
    if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") throw new Error("it holds more than a backup can");
    throw new Error(errorCode(error) === "Z_BUF_ERROR" ? "it is cut short" : `it is damaged (${causeOf(error)})`);
  }
}

function readManifest(content: Buffer): Manifest & { entries: string[] } {
  let version: unknown;
  try {
    const json = JSON.parse(content.toString());
    version = json?.version;
    return checkShape(manifestShape.extend({ entries: z.array(z.string()) }), json);
  } catch (error) {
    if (typeof version === "number" && version > FORMAT_VERSION)
      throw new Error(`a newer Earshot made it, in format version ${version}. Update Earshot on this machine first`);
    throw new Error(`its ${MANIFEST} is damaged (${causeOf(error)})`);
  }
}

function entryOf({ path, header, content }: Member): Entry {
  const mode = (header.mode ?? 0o600) & 0o777;
  if (header.type === "File") return { kind: "file", path, mode, content };
  if (header.type === "Directory") return { kind: "folder", path, mode };
  if (header.type === "SymbolicLink") return { kind: "link", path, mode, target: header.linkpath ?? "" };
  throw new Error(`${JSON.stringify(path)} is no file, folder or symbolic link`);
}

/** Each entry must lie in a real folder of the archive, so that nothing is ever written through a link. */
function checkEntries(entries: Entry[], listed: string[]): void {
  const kinds = new Map(entries.map(({ path, kind }) => [path, kind]));
  for (const entry of entries) {
    const [part, ...names] = entry.path.split("/");
    const isPlaced = names.length === 0 ? entry.kind === "folder" : kinds.get(posix.dirname(entry.path)) === "folder";
    const isInside =
      ["profile", "storage"].includes(part) && isPlaced && staysInside(entry.path) && !names.includes("");
    const leadsOut =
      entry.kind === "link" &&
      (!isPlain(entry.target) || !staysInside(posix.join(...names.slice(0, -1), entry.target)));
    if (!isInside || leadsOut)
      throw new Error(`${JSON.stringify(entry.path)} leads out of the profile and the storage folder`);
  }
  if (kinds.size < entries.length) throw new Error("it is damaged (it has a file twice)");
  const missing = ["profile", "storage", ...listed].find((path) => !kinds.has(path));
  if (missing !== undefined) throw new Error(`it is damaged (${JSON.stringify(missing)} is missing)`);
}

/** Relative, and with ".." only at its start, where no link can change what that means. */
function isPlain(path: string): boolean {
  return !posix.isAbsolute(path) && posix.normalize(path) === path && !path.includes("\0");
}

function staysInside(path: string): boolean {
  return isPlain(path) && path.split("/")[0] !== "..";
}
