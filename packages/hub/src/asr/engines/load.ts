import { availableParallelism } from "node:os";
import type { Engine } from "../transcriber.js";
import type { EngineChoice } from "./choice.js";

const CORES = availableParallelism();

/** More than four threads gain a decoder little. Idle ones spin, so two decoders must not share a core. */
export function threadsFor(decoders: number): number {
  return Math.max(1, Math.min(4, Math.floor(CORES / decoders)));
}

/** How the decoders of an engine are run. */
interface Needs {
  /** ONNX Runtime serves one thread of a process, and a crash in native code must not take the hub with it. */
  isolation: "thread" | "process";
  /** No more than these start unless the settings ask for them. */
  mostDecoders: number;
  /** Whether it is a second stage for the wake word. */
  checksPhrases: boolean;
}

export const ENGINE_NEEDS: Record<EngineChoice["name"], Needs> = {
  sphinx: { isolation: "thread", mostDecoders: CORES, checksPhrases: false },
  // Each holds a copy of the model. Mostly one room speaks at a time, and is answered sooner by two threads.
  whisper: { isolation: "process", mostDecoders: CORES >= 4 ? 2 : 1, checksPhrases: true },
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
