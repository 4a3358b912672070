import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cacheDirectory } from "../base/cache.js";
import { packageFile } from "../base/package-file.js";
import type { Download } from "./download.js";

interface PinnedModel {
  revision: string;
  /** A file's own revision wins over the model's. */
  files: Record<string, { bytes: number; sha256: string; revision?: string }>;
}

/** Whether the name has the form of a Hugging Face model id, such as "openai/whisper-small". */
export function isHubName(name: string): boolean {
  return /^[a-z0-9][\w.-]*\/[a-z0-9][\w.-]*$/i.test(name);
}

export function modelDirectory(name: string): string {
  return join(cacheDirectory(), "models", name);
}

/** The revision and checksums of a model that Earshot is tested with. The hub vouches for any other. */
export function pinnedModel(name: string): PinnedModel | undefined {
  const all: Record<string, PinnedModel> = JSON.parse(readFileSync(packageFile("assets/models/pinned.json"), "utf8"));
  return Object.hasOwn(all, name) ? all[name] : undefined;
}

/** The downloads for a model's files, from Hugging Face or from the mirror in HF_ENDPOINT. */
export function hubDownloads(name: string, files: readonly string[]): Download[] {
  const endpoint = (process.env.HF_ENDPOINT || "https://huggingface.co").replace(/\/+$/, "");
  const pinned = pinnedModel(name);
  const urlAt = (revision: string, file: string): string => `${endpoint}/${name}/resolve/${revision}/${file}`;
  return files.map((file) => {
    const { revision = pinned?.revision, ...sums } = pinned?.files[file] ?? {};
    const path = join(modelDirectory(name), file);
    if (!revision || !pinned?.files[file]) return { path, url: urlAt("main", file) };
    // Some mirrors have only the main branch. The checksum is verified either way.
    return { path, url: urlAt(revision, file), otherUrl: urlAt("main", file), ...sums };
  });
}
