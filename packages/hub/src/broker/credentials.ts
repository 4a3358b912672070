import { pbkdf2Sync, randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { writeAtomically } from "#shared/base/atomic-file";
import { causeOf, errorCode, FileError } from "#shared/base/errors";
import { storageDirectory } from "#shared/base/stored-file";
import { decodeKeepingQuotes } from "#shared/base/text-file";
import { checkShape } from "#shared/protocol/messages";
import type { Profile } from "#shared/settings/profile";
import { isSameSecret } from "../net/bind.js";

const FORMAT_VERSION = 1;
/** Mosquitto's default PBKDF2 iteration count. More would add nothing, because the passwords are random and long. */
const ROUNDS = 101;
const HASH = /^\$7\$([1-9]\d{0,5})\$([\w+/=]+)\$[\w+/=]+$/;

const fileShape = z.object({
  version: z.literal(FORMAT_VERSION, "is not one that this release knows"),
  satellites: z.array(z.object({ site: z.string(), hash: z.string().regex(HASH, "is damaged") })),
});

/** The hash of each site's password. */
export type Hashes = Map<string, string>;

/** A file of password hashes. `read` throws on an unreadable file, so that its entries are never overwritten. */
export interface HashFile {
  path: string;
  read(): Hashes;
  write(hashes: Hashes): void;
}

/** PBKDF2 with SHA-512, written as in Mosquitto's password file. */
export function hashOf(password: string | Readonly<Buffer>, salt = randomBytes(12), rounds = ROUNDS): string {
  const key = pbkdf2Sync(password, salt, rounds, 64, "sha512");
  return `$7$${rounds}$${salt.toString("base64")}$${key.toString("base64")}`;
}

export function fitsHash(password: string | Readonly<Buffer>, hash: string): boolean {
  const [, rounds, salt] = HASH.exec(hash) ?? [];
  return salt !== undefined && isSameSecret(hashOf(password, Buffer.from(salt, "base64"), Number(rounds)), hash);
}

/** The embedded broker's credentials.json. A missing file counts as empty. */
export function credentialsFile(profile: Profile): HashFile {
  const path = join(storageDirectory(profile), "credentials.json");
  return {
    path,
    read() {
      try {
        const { satellites } = checkShape(fileShape, JSON.parse(decodeKeepingQuotes(readFileSync(path))));
        return new Map(satellites.map(({ site, hash }) => [site, hash]));
      } catch (error) {
        if (["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) return new Map();
        const cause = error instanceof SyntaxError ? "it is not JSON" : causeOf(error);
        throw new FileError(`Cannot read ${path}: ${cause}. Mend it, or delete it and add the satellites again.`);
      }
    },
    write(hashes) {
      const satellites = [...hashes].map(([site, hash]) => ({ site, hash }));
      save(path, `${JSON.stringify({ version: FORMAT_VERSION, satellites }, null, 2)}\n`);
    },
  };
}

/** Mosquitto's password file. Writing keeps its comments. */
export function mosquittoFile(path: string): HashFile {
  const lines = (): string[] => {
    try {
      return decodeKeepingQuotes(readFileSync(path)).split("\n").filter(Boolean);
    } catch (error) {
      throw new FileError(`Cannot read ${path}: ${causeOf(error)}. Name Mosquitto's password_file.`);
    }
  };
  const entryIn = (line: string): [string, string][] => {
    const [, user, hash] = /^([^#:][^:]*):(.*)$/.exec(line) ?? [];
    return user === undefined ? [] : [[user, hash]];
  };
  return {
    path,
    read: () => new Map(lines().flatMap(entryIn)),
    write(hashes) {
      const comments = lines().filter((line) => entryIn(line).length === 0);
      save(path, [...comments, ...[...hashes].map((entry) => entry.join(":")), ""].join("\n"));
    },
  };
}

function save(path: string, text: string): void {
  try {
    writeAtomically(path, text, 0o600);
  } catch (error) {
    throw new FileError(`Cannot write ${path}: ${causeOf(error)}. It is as it was.`);
  }
}
