import { writeAtomically } from "#shared/base/atomic-file";
import { cachePath, fileStamp, readCache, writeCache } from "#shared/base/cache";
import { causeOf, ModelError } from "#shared/base/errors";
import { sha256OfFile } from "#shared/models/checksum";
import type { Precision } from "#shared/models/dense-layer";
import { inThread } from "../../../threads.js";
import { adapted } from "./adapter.js";
import { openWeights, readConfig, readModelFile, WEIGHTS_FILE, type WhisperModel } from "./checkpoint.js";

/** Increase this whenever graphs.ts changes its output, so that cached graphs are rebuilt. */
const GRAPH_VERSION = 1;
const KIND = "whisper-graphs";

/** Each is the path of an ONNX file or, where the cache cannot be written, its bytes. */
export type Graphs = Record<"encoder" | "decoder", string | Uint8Array>;

/** The model's ONNX graphs. They are built from its weights on first use, which takes some seconds, and then cached. */
export async function convertedGraphs(model: WhisperModel, precision: Precision = "int8"): Promise<Graphs> {
  const { owner, source, files } = cacheEntry(model, precision);
  try {
    if (readCache(KIND, owner, source) === checksumOf(files)) return files;
  } catch {
    // The graph files are missing or unreadable, so convert again.
  }
  const never = new AbortController().signal;
  return inThread<Graphs>("asr/engines/whisper/converter", { model, precision }, never).catch((error) => {
    throw new ModelError(causeOf(error));
  });
}

/** Builds and caches the graphs on the calling thread. `convertedGraphs` runs this in a worker thread. */
export async function convert(model: WhisperModel, precision: Precision): Promise<Graphs> {
  const { encoderGraph, decoderGraph } = await import("./graphs.js");
  const { owner, source, files } = cacheEntry(model, precision);
  const config = readConfig(model);
  const weights = adapted(openWeights(model, config), model.adapter);
  const graphs = readModelFile(model, WEIGHTS_FILE, (file) => {
    if (model.sha256 && sha256OfFile(file) !== model.sha256)
      throw new ModelError("its SHA-256 sum is not the expected one");
    return { encoder: encoderGraph(weights, config, precision), decoder: decoderGraph(weights, config, precision) };
  });
  weights.close();
  try {
    for (const part of ["encoder", "decoder"] as const) writeAtomically(files[part], graphs[part]);
    writeCache(KIND, owner, source, checksumOf(files));
    return files;
  } catch {
    return graphs;
  }
}

interface CacheEntry {
  owner: string[];
  source: string;
  files: Record<keyof Graphs, string>;
}

function cacheEntry(model: WhisperModel, precision: Precision): CacheEntry {
  const owner = [model.directory, precision];
  const stamps = [readModelFile(model, WEIGHTS_FILE, fileStamp), model.adapter && sha256OfFile(model.adapter)];
  const source = JSON.stringify([GRAPH_VERSION, readConfig(model), ...stamps]);
  const stem = cachePath(KIND, owner);
  return { owner, source, files: { encoder: `${stem}-encoder.onnx`, decoder: `${stem}-decoder.onnx` } };
}

function checksumOf(files: CacheEntry["files"]): string {
  return Object.values(files).map(sha256OfFile).join();
}
