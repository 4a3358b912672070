import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pinnedModel } from "#shared/models/model-hub";
import { Safetensors } from "#shared/models/safetensors";
import { folderWith } from "../../../../../../test/support/processes.js";
import { adapted, adapterFor } from "./adapter.js";

const ENGLISH = "openai/whisper-base.en";

function fileOf(matrices) {
  const header = {};
  let bytes = 0;
  for (const [name, rows] of Object.entries(matrices)) {
    const start = bytes;
    bytes += 4 * rows.flat().length;
    header[name] = { dtype: "F32", shape: [rows.length, rows[0].length], data_offsets: [start, bytes] };
  }
  const text = Buffer.from(JSON.stringify(header));
  const [length, values] = [BigUint64Array.of(BigInt(text.length)), Float32Array.from(Object.values(matrices).flat(2))];
  const content = Buffer.concat([Buffer.from(length.buffer), text, Buffer.from(values.buffer)]);
  return join(folderWith({ weights: content }), "weights");
}

test("the product of an adapter's two matrices is added, and other weights stay", () => {
  const original = new Safetensors(
    fileOf({
      changed: [
        [1, 1, 1],
        [0, 0, 0],
      ],
      kept: [[7, 8]],
    }),
  );
  const weights = adapted(
    original,
    fileOf({
      "changed.up": [
        [1, 10],
        [2, 0],
      ],
      "changed.down": [
        [1, 2, 3],
        [4, 5, 6],
      ],
    }),
  );
  expect([...weights.read("changed")]).toEqual([42, 53, 64, 2, 4, 6]);
  expect([...weights.read("kept")]).toEqual([7, 8]);
  weights.close();
});

test("only the model that the adapter was trained on gets it, not another of its size", () => {
  const directory = folderWith({ "model.safetensors": "" });
  truncateSync(join(directory, "model.safetensors"), pinnedModel(ENGLISH).files["model.safetensors"].bytes);
  expect(adapterFor({ name: directory, directory })).toBeUndefined();
  const adapter = new Safetensors(adapterFor({ name: ENGLISH, directory }));
  expect(adapter.shapeOf("model.encoder.layers.5.fc1.weight.up")).toEqual([2048, 16]);
  adapter.close();
});
