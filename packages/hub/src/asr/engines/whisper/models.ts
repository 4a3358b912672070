import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { z } from "zod";
import { ModelError } from "#shared/base/errors";
import { baseLanguage } from "#shared/language/language";
import { namesOf } from "#shared/language/language-codes";
import { isHubName, modelDirectory, pinnedModel } from "#shared/models/model-hub";
import type { Profile } from "#shared/settings/profile";
import { MissingModel } from "../engine-info.js";
import { adapterFor } from "./adapter.js";
import {
  CHECKPOINT_FILES,
  openWeights,
  readConfig,
  readModelFile,
  readModelJson,
  WEIGHTS_FILE,
  type WhisperModel,
} from "./checkpoint.js";

const MULTILINGUAL = "openai/whisper-base";
/** It makes fewer mistakes in English than the model for all languages, at the same cost. */
const ENGLISH = "openai/whisper-base.en";

/** The names on the model hub that would serve this profile, the best first. There are none if it names a folder. */
export function hubModelsFor({ directory, settings }: Profile): string[] {
  const named = settings["speech-to-text.model"];
  if (named === undefined)
    return baseLanguage(settings["language.code"]) === "en" ? [ENGLISH, MULTILINGUAL] : [MULTILINGUAL];
  return isHubName(named) && !existsSync(resolve(directory, named)) ? [named] : [];
}

/** The model that the profile calls for. Throws, naming the file and the cure, if it is not there or not usable. */
export function findWhisperModel(profile: Profile): WhisperModel {
  const names = hubModelsFor(profile);
  const model = names.length > 0 ? downloadedModel(names) : modelInFolder(profile);
  const pinned = pinnedModel(model.name)?.files;
  for (const name of CHECKPOINT_FILES) {
    readModelFile(model, name, (file) => {
      const [{ size }, expected] = [statSync(file), pinned?.[name].bytes];
      if (expected !== undefined && size !== expected) throw new ModelError(`it has ${size} bytes, not ${expected}`);
    });
  }
  const config = readConfig(model);
  openWeights(model, config).close();
  if (!pinned) readModelJson(model, "tokenizer.json", z.object({ added_tokens: z.array(z.unknown()) }));
  const language = baseLanguage(profile.settings["language.code"]);
  const known = config.lang_to_id ?? { "<|en|>": 0 };
  if (!namesOf(language).some((name) => `<|${name}|>` in known)) {
    const fix = config.lang_to_id
      ? "Check language.code, or name a Sphinx model in speech-to-text.acoustic-model"
      : `Set speech-to-text.model to ${MULTILINGUAL}`;
    throw new MissingModel(`The model ${model.name} does not know the language "${language}". ${fix}.`);
  }
  return { ...model, sha256: pinned?.[WEIGHTS_FILE].sha256, adapter: adapterFor(model) };
}

/** The weights are fetched last, so a model without them is one whose download has not finished. */
function downloadedModel(names: string[]): WhisperModel {
  const cure = "Run: earshot download-profile";
  const name = names.find((each) => existsSync(join(modelDirectory(each), WEIGHTS_FILE)));
  if (name !== undefined) return { name, directory: modelDirectory(name), cure };
  const file = join(modelDirectory(names[0]), WEIGHTS_FILE);
  throw new MissingModel(`The Whisper model has not been downloaded: there is no ${file}. ${cure}.`);
}

function modelInFolder({ directory, settings }: Profile): WhisperModel {
  const folder = resolve(directory, (settings["speech-to-text.model"] ?? "").replace(/^~(?=\/)/, homedir()));
  const cure = `Set speech-to-text.model to a name such as ${MULTILINGUAL}, or to a folder with ${CHECKPOINT_FILES.join(", ")} of one Whisper model`;
  return { name: folder, directory: folder, cure };
}
