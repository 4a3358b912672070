import { availableParallelism } from "node:os";
import type { EngineInfo } from "../engine-info.js";

/** SoundSwallower, a small descendant of PocketSphinx. Its model comes with Earshot. */
export const sphinx: EngineInfo<undefined> = {
  name: "sphinx",
  title: "SoundSwallower",
  isNeural: false,
  isolation: "thread",
  mostDecoders: availableParallelism(),
  checksPhrases: false,
  load: async () => (await import("./engine.js")).sphinxEngine(),
};
