import { ModelError } from "#shared/base/errors";
import type { Download } from "#shared/models/download";
import type { Profile } from "#shared/settings/profile";
import type { Engine } from "../transcriber.js";

/** A model on disk. It is sent to the decoders, so it must be plain data. */
export interface EngineModel {
  name: string;
  directory: string;
}

export interface ModelDownload {
  name: string;
  files: Download[];
}

/** What the hub knows about a speech engine before it loads any of its code or weights. */
export interface EngineInfo<Model extends EngineModel | undefined = EngineModel | undefined> {
  /** Its value of `speech-to-text.engine`. */
  name: string;
  /** Its name in messages. */
  title: string;
  /** A neural engine also hears wildcards and open speech. */
  isNeural: boolean;
  /** Where each decoder runs. Native code needs a process, so that a crash does not end the hub. */
  isolation: "thread" | "process";
  /** No more decoders than these start, unless `speech-to-text.workers` asks for them. */
  mostDecoders: number;
  /** Whether it has `Engine.checkPhrase`, and so can be the wake word's second stage. */
  checksPhrases: boolean;
  /** Throws a `MissingModel` if the model is not there, and another `ModelError` if it is faulty. */
  findModel?(profile: Profile): Model;
  /** The models that would serve the profile, the best first. One of them is enough. */
  downloads?(profile: Profile): ModelDownload[];
  /** Slow work that can be done once, straight after the download. */
  prepare?(model: Model): Promise<unknown>;
  /** Runs in each decoder. It should import the engine's code, so that the hub itself never loads that. */
  load(model: Model, threads: number): Promise<Engine>;
}

/** Nothing is broken: the model was never fetched, or cannot run here. */
export class MissingModel extends ModelError {}
