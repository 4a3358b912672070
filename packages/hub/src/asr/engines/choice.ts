import { causeOf, EarshotError } from "#shared/base/errors";
import { runtimeObstacle } from "#shared/models/runtime";
import type { Profile } from "#shared/settings/profile";
import type { WhisperModel } from "./whisper/checkpoint.js";
import { findWhisperModel, MissingModel } from "./whisper/models.js";

/** Which engine hears, and why. */
export type EngineChoice = { reason: string } & (
  | { name: "whisper"; model: WhisperModel }
  /** With a `fix`, it only stands in for Whisper. With `isFault`, it does because something is broken. */
  | { name: "sphinx"; fix?: string; isFault?: boolean }
);

/** Throws if the settings ask for an engine or a model that cannot be had. */
export function chooseEngine(profile: Profile): EngineChoice {
  const wanted = profile.settings["speech-to-text.engine"];
  if (wanted === "sphinx") return { name: "sphinx", reason: "speech-to-text.engine asks for it" };
  try {
    const obstacle = runtimeObstacle();
    if (obstacle) throw new MissingModel(`${obstacle}.`);
    const model = findWhisperModel(profile);
    const reason = wanted === "whisper" ? "speech-to-text.engine asks for it" : `its model is in ${model.directory}`;
    return { name: "whisper", model, reason };
  } catch (error) {
    return standIn(profile, error);
  }
}

/** What hears when Whisper cannot. Whoever asked for Whisper, or named a model that is faulty, gets the error instead. */
export function standIn({ settings }: Profile, error: unknown): EngineChoice {
  const isFault = !(error instanceof MissingModel);
  if (settings["speech-to-text.engine"] === "whisper" || (isFault && settings["speech-to-text.model"])) throw error;
  if (!(error instanceof EarshotError)) throw error;
  const [, cause, fix = "Run: earshot doctor"] = /^(.*?)\.(?: ([A-Z].*)\.)?$/s.exec(causeOf(error)) ?? [
    undefined,
    causeOf(error),
  ];
  return { name: "sphinx", reason: cause.replace(/^(The|There) /, (word) => word.toLowerCase()), fix, isFault };
}

/** For the log, the page and the doctor. */
export function describeEngine(choice: EngineChoice): string {
  if (choice.name === "whisper") return `Whisper (${choice.model.name}) hears the commands, because ${choice.reason}.`;
  return `SoundSwallower hears the commands, because ${choice.reason}.${choice.fix ? " It hears poorly across a room." : ""}`;
}
