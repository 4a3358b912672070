import { availableParallelism } from "node:os";
import { causeOf, EarshotError, type Fault, ProfileError } from "#shared/base/errors";
import { type Profile, placeOf } from "#shared/settings/profile";
import { hasSphinxModel, modelFor } from "#shared/sphinx/model-files";
import type { Engine } from "../transcriber.js";
import { type EngineInfo, type EngineModel, MissingModel } from "./engine-info.js";
import * as engines from "./index.js";

const ENGINES = new Map(Object.values<EngineInfo>(engines).map((engine) => [engine.name, engine]));
/** `speech-to-text.engine: auto` takes the first of these if its model is there, and else the second. */
const [PREFERRED, BUILT_IN] = [engines.whisper, engines.sphinx];

/** Which engine hears, and why. It is sent to the decoders, so it is plain data. */
export interface EngineChoice {
  name: string;
  model?: EngineModel;
  reason: string;
  /** Set if this engine only stands in for a better one: how to get that one. */
  fix?: string;
  /** It stands in because something is broken, and not just missing. */
  isFault?: boolean;
}

export function engineInfo({ name }: Pick<EngineChoice, "name">): EngineInfo {
  const engine = ENGINES.get(name);
  if (!engine) throw new Error(`There is no engine "${name}"`);
  return engine;
}

export function engineFaults(profile: Profile): Fault[] {
  const name = profile.settings["speech-to-text.engine"];
  if (name === "auto" || ENGINES.has(name)) return [];
  const fix = `Set speech-to-text.engine to one of: auto, ${[...ENGINES.keys()].join(", ")}`;
  return [{ ...placeOf(profile, "speech-to-text.engine"), cause: `there is no speech engine "${name}"`, fix }];
}

/** The engine that the settings call for, whether or not its model is there. */
export function wantedEngine(profile: Profile): EngineInfo {
  const faults = engineFaults(profile);
  if (faults.length > 0) throw new ProfileError(faults);
  return ENGINES.get(profile.settings["speech-to-text.engine"]) ?? PREFERRED;
}

/** Throws if the settings insist on an engine or a model that cannot be had. */
export function chooseEngine(profile: Profile): EngineChoice {
  const engine = wantedEngine(profile);
  // This throws for a language that SoundSwallower cannot hear.
  if (engine === BUILT_IN) modelFor(profile);
  try {
    const model = engine.findModel?.(profile);
    const isNamed = profile.settings["speech-to-text.engine"] === engine.name;
    const reason = isNamed ? "speech-to-text.engine asks for it" : `its model is in ${model?.directory}`;
    return { name: engine.name, model, reason };
  } catch (error) {
    return standIn(profile, error);
  }
}

/** True too if the settings insist on a neural engine whose model is missing, since nothing will hear in its place. */
export function willBeNeural(profile: Profile): boolean {
  try {
    return engineInfo(chooseEngine(profile)).isNeural;
  } catch {
    return true;
  }
}

/** The engine that needs no download, and that alone follows the weights of JSGF and FSG grammars. */
export function builtInEngine(reason: string): EngineChoice {
  return { name: BUILT_IN.name, reason };
}

export function isBuiltInEngine({ name }: EngineChoice): boolean {
  return name === BUILT_IN.name;
}

/** What hears when the wanted engine has failed. A user who named that engine, or a faulty model, gets the error. */
export function standIn(profile: Profile, error: unknown): EngineChoice {
  const { settings } = profile;
  if (!hasSphinxModel(profile)) throw error;
  const isFault = !(error instanceof MissingModel);
  if (settings["speech-to-text.engine"] !== "auto" || (isFault && settings["speech-to-text.model"])) throw error;
  if (!(error instanceof EarshotError)) throw error;
  // The message's first sentence is the cause, and the rest is the cure.
  const [, cause = causeOf(error), fix = "Run: earshot doctor"] =
    /^(.*?)\.(?: ([A-Z].*)\.)?$/s.exec(causeOf(error)) ?? [];
  return { ...builtInEngine(cause.replace(/^(The|There) /, (word) => word.toLowerCase())), fix, isFault };
}

/** For the log, the page and the doctor. */
export function describeEngine(choice: EngineChoice): string {
  const engine = `${engineInfo(choice).title}${choice.model ? ` (${choice.model.name})` : ""}`;
  return `${engine} hears the commands, because ${choice.reason}.${choice.fix ? " It hears poorly across a room." : ""}`;
}

export function loadEngine(choice: EngineChoice, threads: number): Promise<Engine> {
  return engineInfo(choice).load(choice.model, threads);
}

/** More than four threads gain a decoder little. Idle threads spin, so two decoders must not share a core. */
export function threadsFor(decoders: number): number {
  return Math.max(1, Math.min(4, Math.floor(availableParallelism() / decoders)));
}
