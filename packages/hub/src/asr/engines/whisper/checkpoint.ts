import { readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { causeOf, ModelError } from "#shared/base/errors";
import { Safetensors } from "#shared/models/safetensors";

export const WEIGHTS_FILE = "model.safetensors";
export const CHECKPOINT_FILES = ["config.json", "generation_config.json", "tokenizer.json", WEIGHTS_FILE];
export const TOKEN_EMBEDDINGS = "model.decoder.embed_tokens.weight";

/** A folder with the files of a Whisper model. `cure` tells the user what to do if a file is faulty. */
export interface WhisperModel {
  name: string;
  directory: string;
  cure: string;
  /** The expected checksum of the weights, if the model is pinned. */
  sha256?: string;
  /** The path of the LoRA adapter for these weights, if Earshot has one. */
  adapter?: string;
}

const size = z.int().positive();
const configShape = z.object({
  model_type: z.literal("whisper"),
  d_model: size,
  num_mel_bins: size,
  vocab_size: size,
  encoder_layers: size,
  decoder_layers: size,
  encoder_attention_heads: size,
  decoder_attention_heads: size,
  max_source_positions: size,
  max_target_positions: size,
});
const generationShape = z.object({
  no_timestamps_token_id: z.int(),
  /** The layers and heads whose attention follows the speech in time. */
  alignment_heads: z.array(z.tuple([z.int(), z.int()])).optional(),
  /** An English-only model has none. */
  lang_to_id: z.record(z.string(), z.int()).optional(),
});

export type WhisperConfig = z.output<typeof configShape> & z.output<typeof generationShape>;

/** Reads one of the model's files. Any failure names the file and the cure. */
export function readModelFile<Result>(model: WhisperModel, name: string, read: (file: string) => Result): Result {
  const file = join(model.directory, name);
  try {
    return read(file);
  } catch (error) {
    const isForeign = error instanceof z.ZodError;
    const cause = isForeign
      ? "it is not of a Whisper model"
      : error instanceof SyntaxError
        ? "it is cut short, or not JSON"
        : causeOf(error);
    throw new ModelError(`The speech model's file ${file} cannot be used: ${cause}. ${model.cure}.`);
  }
}

export function readModelJson<Shape extends z.ZodType>(
  model: WhisperModel,
  name: string,
  shape: Shape,
): z.output<Shape> {
  return readModelFile(model, name, (file) =>
    shape.parse(JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, ""))),
  );
}

export function readConfig(model: WhisperModel): WhisperConfig {
  return {
    ...readModelJson(model, "config.json", configShape),
    ...readModelJson(model, "generation_config.json", generationShape),
  };
}

/** Opens the weights, and checks that they match the config. */
export function openWeights(model: WhisperModel, config: WhisperConfig): Safetensors {
  return readModelFile(model, WEIGHTS_FILE, (file) => {
    const weights = new Safetensors(file);
    const shape = weights.shapeOf(TOKEN_EMBEDDINGS);
    if (shape?.join() === [config.vocab_size, config.d_model].join()) return weights;
    weights.close();
    throw new ModelError(shape ? "it is of another Whisper model than config.json" : "it is not of a Whisper model");
  });
}

/** The names of one kind of input or output, for each layer of the decoder: its keys, then its values. */
export function layerNames(kind: "audio" | "past" | "new", { decoder_layers }: WhisperConfig): string[] {
  return Array.from({ length: decoder_layers }, (_, layer) => [
    `${kind}_keys_${layer}`,
    `${kind}_values_${layer}`,
  ]).flat();
}
