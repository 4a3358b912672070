import { availableParallelism } from "node:os";
import type { Engine } from "../transcriber.js";
import type { EngineChoice } from "./choice.js";

/** Mostly one room speaks at a time, so each decoder may use several cores. More than four gain it little. */
export const DECODER_THREADS = Math.min(4, availableParallelism());

/** How the decoders of an engine are run. */
interface Needs {
  /** ONNX Runtime serves one thread of a process, and a crash in native code must not take the hub with it. */
  isolation: "thread" | "process";
  /** Each decoder holds a copy of the model, so no more than these start unless the settings ask for them. */
  mostDecoders: number;
  /** Whether it is a second stage for the wake word. */
  checksPhrases: boolean;
}

export const ENGINE_NEEDS: Record<EngineChoice["name"], Needs> = {
  sphinx: { isolation: "thread", mostDecoders: Number.POSITIVE_INFINITY, checksPhrases: false },
  whisper: { isolation: "process", mostDecoders: 2, checksPhrases: true },
};

/** A decoder loads the code of its own engine only. */
export async function loadEngine(choice: EngineChoice, threads: number): Promise<Engine> {
  switch (choice.name) {
    case "sphinx":
      return (await import("./sphinx/engine.js")).sphinxEngine();
    case "whisper":
      return (await import("./whisper/engine.js")).whisperEngine(choice.model, threads);
  }
}
