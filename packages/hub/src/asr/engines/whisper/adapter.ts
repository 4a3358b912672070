import { statSync } from "node:fs";
import { join } from "node:path";
import { cached, fileStamp } from "#shared/base/cache";
import { packageFile } from "#shared/base/package-file";
import { sha256OfFile } from "#shared/models/checksum";
import { pinnedModel } from "#shared/models/model-hub";
import { Safetensors } from "#shared/models/safetensors";
import { WEIGHTS_FILE, type WhisperModel } from "./checkpoint.js";

/** LoRA adapters that make a model robust to echo, noise and television. `training/room_adapter` trains them. */
const ADAPTERS: Record<string, string> = {
  "openai/whisper-base.en": "assets/models/whisper-base.en-rooms.safetensors",
};

/** Whether a model has an adapter. An adapted one also handles short audio, and stops when the loudest voice does. */
export type Training = "stock" | "adapted";

export type Weights = Pick<Safetensors, "read" | "shapeOf" | "close">;

/** The adapter file for a model, if any. It fits only the weights it was trained on, known by name or by SHA-256. */
export function adapterFor({ name, directory }: WhisperModel): string | undefined {
  const file = join(directory, WEIGHTS_FILE);
  const isCopyOf = (original: string): boolean => {
    const { bytes, sha256 } = pinnedModel(original)?.files[WEIGHTS_FILE] ?? {};
    const sum = (): string => cached("model-sum", [file], fileStamp(file), () => sha256OfFile(file));
    return statSync(file).size === bytes && sum() === sha256;
  };
  const original = Object.keys(ADAPTERS).find((each) => each === name || isCopyOf(each));
  return original && packageFile(ADAPTERS[original]);
}

/** Merges the adapter into the weights as they are read, so that it costs nothing at inference. */
export function adapted(weights: Safetensors, adapter: string | undefined): Weights {
  if (adapter === undefined) return weights;
  const changes = new Safetensors(adapter);
  return {
    shapeOf: (name) => weights.shapeOf(name),
    read: (name) => {
      const [values, [rank] = []] = [weights.read(name), changes.shapeOf(`${name}.down`)];
      if (rank) addProduct(values, changes.read(`${name}.up`), changes.read(`${name}.down`), rank);
      return values;
    },
    close: () => {
      weights.close();
      changes.close();
    },
  };
}

function addProduct(matrix: Float32Array, up: Float32Array, down: Float32Array, rank: number): void {
  const width = down.length / rank;
  for (let at = 0; at < up.length; at++) {
    const [row, downRow] = [Math.floor(at / rank) * width, (at % rank) * width];
    for (let column = 0; column < width; column++) matrix[row + column] += up[at] * down[downRow + column];
  }
}
