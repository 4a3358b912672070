import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { writeAtomically } from "../base/atomic-file.js";
import { cachePath, fileStamp } from "../base/cache.js";
import { causeOf, ModelError, ProfileError } from "../base/errors.js";
import { languageFor } from "../language/language.js";
import { type Profile, placeOf } from "../settings/profile.js";
import { ModelDefinition } from "./model-definition.js";
import { binaryDefinition } from "./text-definition.js";

/** The paths of a Sphinx model's files, with its feature parameters and phones. */
export interface ModelFiles {
  directory: string;
  /** The path of the `mdef` file, always in binary form. */
  definition: string;
  dictionary: string;
  features: Record<string, string | number | boolean>;
  phones: string[];
}

/** The model that comes with Earshot, for the profile's language or else for English. */
export function bundledModel({ settings }: Profile): ModelFiles {
  const name = languageFor(settings["language.code"]).model ?? "en-us";
  const directory = join(dirname(createRequire(import.meta.url).resolve("soundswallower")), "model", name);
  return describe(directory, join(directory, "dict.txt"));
}

/** Whether SoundSwallower can hear the profile's language, with a bundled model or the user's own. */
export function hasSphinxModel({ settings }: Profile): boolean {
  return Boolean(settings["speech-to-text.acoustic-model"] ?? languageFor(settings["language.code"]).model);
}

/** Why pronunciations have no effect in the profile's language. Undefined if they have one. */
export function whyNoPronunciations(profile: Profile): string | undefined {
  if (hasSphinxModel(profile)) return undefined;
  return `"${profile.settings["language.code"]}" is heard by Whisper alone, which goes by spelling and not by phones`;
}

/** What to do in the place of giving a pronunciation. */
export const RESPELLING_CURE = "If a word is misheard, write it in your sentences as it sounds: (as it sounds):value";

/** The model that goes with a grammar. In a language that has none it is the English one, which nothing then uses. */
export function grammarModelFor(profile: Profile): ModelFiles {
  return hasSphinxModel(profile) ? modelFor(profile) : bundledModel(profile);
}

/** The model that commands are decoded with. */
export function modelFor(profile: Profile): ModelFiles {
  const { settings } = profile;
  const [named, dictionary] = [settings["speech-to-text.acoustic-model"], settings["training.base-dictionary"]].map(
    (path) => path && resolve(profile.directory, path),
  );
  if (!hasSphinxModel(profile)) {
    const cause = `SoundSwallower has no model for "${settings["language.code"]}"`;
    throw new ProfileError([
      {
        ...placeOf(profile, "language.code"),
        cause,
        fix: "Name a Sphinx model in speech-to-text.acoustic-model. Or leave speech-to-text.engine at auto, and for Whisper run: earshot download-profile",
      },
    ]);
  }
  const bundled = bundledModel(profile);
  if (!named) return { ...bundled, dictionary: dictionary ?? bundled.dictionary };
  // Debian keeps the model in a folder beside the dictionary, so either level may be named.
  const directory = [named, ...filesIn(named)].find((folder) => existsSync(join(folder, "mdef"))) ?? named;
  const beside = [
    join(profile.directory, "base_dictionary.txt"),
    ...filesIn(directory),
    ...filesIn(dirname(directory)),
  ];
  try {
    return describe(
      directory,
      dictionary ??
        beside.find(
          (file) =>
            /(dict\.txt|_dictionary\.txt|\.dict?)$/.test(file) && !/noise|filler/.test(file) && existsSync(file),
        ) ??
        bundled.dictionary,
    );
  } catch (error) {
    const cause = `${named} is not a usable Sphinx model: ${causeOf(error)}`;
    throw new ProfileError([
      {
        ...placeOf(profile, "speech-to-text.acoustic-model"),
        cause,
        fix: "Name the folder that holds mdef, means and variances",
      },
    ]);
  }
}

function filesIn(directory: string): string[] {
  try {
    return readdirSync(directory)
      .sort()
      .map((name) => join(directory, name));
  } catch {
    return [];
  }
}

function describe(directory: string, dictionary: string): ModelFiles {
  const missing = ["mdef", "means", "variances", "transition_matrices"].find(
    (name) => !existsSync(join(directory, name)),
  );
  if (missing) throw new ModelError(`it has no ${missing}`);
  let definition = join(directory, "mdef");
  let bytes: Buffer = readFileSync(definition);
  if (bytes.toString("latin1", 0, 4) !== "BMDF") {
    definition = cachePath("mdef", [fileStamp(definition)]);
    bytes = binaryDefinition(bytes.toString());
    writeAtomically(definition, bytes);
  }
  return {
    directory,
    definition,
    dictionary,
    features: readFeatures(directory),
    phones: new ModelDefinition(bytes).phones,
  };
}

function readFeatures(directory: string): ModelFiles["features"] {
  const [json, flags] = ["feat_params.json", "feat.params"].map((name) => join(directory, name));
  if (existsSync(json)) return JSON.parse(readFileSync(json, "utf8"));
  const pairs = [...(existsSync(flags) ? readFileSync(flags, "utf8") : "").matchAll(/^-(\S+)\s+(\S+)/gm)];
  const values = pairs.map(([, key, text]) => [
    key,
    /^(yes|no)$/.test(text) ? text === "yes" : Number.isNaN(Number(text)) ? text : Number(text),
  ]);
  const features = Object.fromEntries(values);
  // Sphinx releases that use the DCT also remove noise by default, which feat.params does not record.
  return { remove_noise: features.transform === "dct", ...features };
}

export function hasPhones(model: ModelFiles, phones: string): boolean {
  return phones.split(" ").every((phone) => model.phones.includes(phone));
}
