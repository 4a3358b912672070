import { availableParallelism } from "node:os";
import { hubDownloads } from "#shared/models/model-hub";
import { runtimeObstacle } from "#shared/models/runtime";
import { type EngineInfo, MissingModel } from "../engine-info.js";
import { CHECKPOINT_FILES, type WhisperModel } from "./checkpoint.js";
import { findWhisperModel, hubModelsFor } from "./models.js";

/** OpenAI's Whisper, held to the sentence graph and run by ONNX Runtime. */
export const whisper: EngineInfo<WhisperModel> = {
  name: "whisper",
  title: "Whisper",
  isNeural: true,
  isolation: "process",
  // Each decoder holds a copy of the model, so further cores are used as threads.
  mostDecoders: Math.min(2, availableParallelism()),
  checksPhrases: true,
  findModel(profile) {
    const obstacle = runtimeObstacle();
    if (obstacle) throw new MissingModel(`${obstacle}.`);
    return findWhisperModel(profile);
  },
  downloads: (profile) =>
    runtimeObstacle()
      ? []
      : hubModelsFor(profile).map((name) => ({ name, files: hubDownloads(name, CHECKPOINT_FILES) })),
  prepare: async (model) => (await import("./conversion.js")).convertedGraphs(model),
  load: async (model, threads) => (await import("./engine.js")).whisperEngine(model, threads),
};
