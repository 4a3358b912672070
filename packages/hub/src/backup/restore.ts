import { basename, dirname, join, resolve } from "node:path";
import { causeOf, FileError, InputError } from "#shared/base/errors";
import { storageDirectory } from "#shared/base/stored-file";
import { decodeText } from "#shared/base/text-file";
import { isBuiltIn, type Profile } from "#shared/settings/profile";
import { parseProfileYml } from "#shared/settings/profile-yml";
import { defaultSettings } from "#shared/settings/schema";
import { MISNAMED } from "#shared/settings/settings-file";
import { withoutForeignKeys } from "#shared/settings/voice2json";
import type { Backup, Entry } from "./archive.js";
import { isInSettingsFile } from "./collect.js";
import { FolderSwap } from "./folder-swap.js";
import { pathWithin, realPathOf } from "./paths.js";
import { isInUse } from "./presence.js";
import { SettingsText } from "./settings-text.js";

export interface Restored {
  profile: string;
  storage: string;
  /** The folders that hold what was there before. */
  kept_aside: string[];
  /** The settings of profile.yml that now name another path. `was` is the file outside the profile that it is a copy of. */
  changed: { key: string; path: string; was?: string }[];
}

/**
 * Puts a checked backup in the place of `present`, whose folder need not exist. Only the profile's folder and the storage
 * folder are written, and an archive cannot choose where those are. A failure leaves both as they were.
 */
export async function restoreBackup(backup: Backup, present: Profile, { force = false } = {}): Promise<Restored> {
  const profile = realPathOf(present.origin.directory);
  if (isBuiltIn(profile)) throw new InputError(`${profile} is part of Earshot. Name another folder with --profile.`);
  const storage = realPathOf(storageFor(backup, present));
  for (const folder of [profile, storage])
    if (await isInUse(folder))
      throw new InputError(`A hub is running with ${folder}. Stop it, and restore again. Nothing was changed.`);

  const { paths, storage: wasNamed } = backup.manifest;
  const storagePath = wasNamed ? [{ key: "storage.directory", path: pathWithin(profile, storage) ?? storage }] : [];
  const { entries, changed } = withPaths(backup.entries, [...paths, ...storagePath], profile);
  const swaps = swapsFor(entries, { profile, storage });
  if (!force) refuseToReplace(swaps);
  swapAll(swaps);
  return { profile, storage, kept_aside: swaps.flatMap(({ aside }) => aside ?? []), changed };
}

/** Where the hub will look for what it has stored, once it has the backup's settings. */
function storageFor({ manifest: { storage } }: Backup, present: Profile): string {
  const { directory } = present.origin;
  const isOverridden = present.places["storage.directory"] && !isInSettingsFile(present, "storage.directory");
  if (isOverridden) return storageDirectory({ ...present, directory });
  if (storage?.path !== undefined) return resolve(directory, storage.path);
  return storageDirectory({ ...present, directory, settings: storage ? present.settings : defaultSettings });
}

/** Writes new paths into the backup's profile.yml. */
function withPaths(
  entries: Entry[],
  paths: Restored["changed"],
  directory: string,
): Pick<Restored, "changed"> & { entries: Entry[] } {
  const named =
    entries.find(({ path }) => path === "profile/profile.yml") ??
    entries.find(({ path }) => dirname(path) === "profile" && MISNAMED.test(basename(path)));
  const file = named?.kind === "link" ? entries.find(({ path }) => path === join("profile", named.target)) : named;
  if (file?.kind !== "file") return { entries, changed: [] };
  const text = new SettingsText(decodeText(file.content));
  const written = withoutForeignKeys(
    parseProfileYml(join(directory, "profile.yml"), text.text, {}, { faults: [], notices: [] }),
    [],
  );
  const changed = paths.filter(({ key, path }) => {
    const old = written.findLast((each) => each.key.toLowerCase() === key);
    return old?.value !== path && text.replace(key, old?.line, path);
  });
  if (changed.length === 0) return { entries, changed };
  return {
    entries: entries.map((entry) => (entry === file ? { ...file, content: Buffer.from(text.text) } : entry)),
    changed,
  };
}

/** One for each of the two folders, or a single one if either holds the other. */
function swapsFor(entries: Entry[], folders: Record<string, string>): FolderSwap[] {
  const all = [...new Set(Object.values(folders))];
  const outermost = all.filter((folder) => !all.some((other) => other !== folder && pathWithin(other, folder)));
  return outermost.map((folder) => {
    const within = entries.flatMap((entry) => {
      const [part, ...names] = entry.path.split("/");
      const path = pathWithin(folder, join(folders[part], ...names));
      return path === undefined ? [] : [{ ...entry, path }];
    });
    return new FolderSwap(folder, within);
  });
}

function refuseToReplace(swaps: FolderSwap[]): void {
  const taken = swaps.flatMap((swap) => {
    const names = attempt(swap, () => swap.inTheWay());
    const more = names.length > 3 ? ` and ${names.length - 3} more` : "";
    return names.length > 0 ? [`${swap.folder} already holds ${names.slice(0, 3).join(", ")}${more}.`] : [];
  });
  if (taken.length > 0)
    throw new InputError(`${taken.join(" ")} Nothing was changed. With --force, that is kept aside and replaced.`);
}

function swapAll(swaps: FolderSwap[]): void {
  try {
    for (const swap of swaps) attempt(swap, () => swap.prepare());
    for (const swap of swaps) attempt(swap, () => swap.commit());
  } catch (error) {
    for (const swap of swaps.toReversed()) swap.undo();
    throw error;
  }
  for (const swap of swaps) swap.finish();
}

function attempt<Result>({ folder }: FolderSwap, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw new FileError(`Cannot restore to ${folder}: ${causeOf(error)}. Nothing was changed.`);
  }
}
