import { existsSync } from "node:fs";
import { machine } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import type { Fault } from "../base/errors.js";
import { languageFor } from "../language/language.js";
import { normalKey, settingNamed } from "./keys.js";
import { type Assignment, assignmentsIn } from "./profile-yml.js";
import { Mapping } from "./yaml-pairs.js";

const ALIASES = new Map([
  ["intent-recognition.stop-words", "intent-recognition.stop-words-file"],
  ["speech-to-text.base-dictionary", "training.base-dictionary"],
  ["speech-to-text.base-language-model", "training.base-language-model"],
  ["training.acoustic-model", "speech-to-text.acoustic-model"],
]);

const ENGINE_SECTION = /^.*?\.(kaldi|deepspeech|julius|pocketsphinx|precise|porcupine|webrtcvad|format)(?=\.)/;

/** Keys for other engines, and for files that only voice2json makes. */
const UNUSED = [
  /^(name|version|description|language\.name|platform)$/,
  ENGINE_SECTION,
  /\.(acoustic-model-type|language-model|dictionary|intent-(graph|fst)|unknown-words-file|convert-command)$/,
  /\.(phoneme-.*|grapheme-to-phoneme-.*|g2p-.*|word-casing|.*-fst|vocabulary.*|sentences-cache.*|base-.*-cache.*)$/,
  /^(speech-to-text|training)\.(large-files|(base-)?(trie|scorer)|alphabet|mllr-matrix|kaldi|deepspeech|julius)$/,
  /^intent-recognition\.(skip-unknown|lower-case)$/,
  /^voice-command\.(vad-mode|chunk-size)$/,
  /^text-to-speech\.(espeak\.pronounce-command|marytts\.(sentence-end|pronounce-rate|dictionary-file|locale))$/,
];

/** Its profiles name these files whether or not they were ever downloaded. */
const DOWNLOADS: Record<string, RegExp> = {
  "training.base-dictionary": /^base_dictionary\.txt$/,
  "training.base-language-model": /^base_language_model\.txt$/,
  "speech-to-text.acoustic-model": /^(acoustic_model|model|.*\.pbmm)$/,
};

/** The settings of a profile that mean something here. Those that only voice2json knows are added to `unused`. */
export function withoutForeignKeys(written: Assignment[], unused: Assignment[]): Assignment[] {
  const assignments = forThisMachine(written).map((each) => ({
    ...each,
    key: ALIASES.get(normalKey(each.key)) ?? each.key,
  }));
  const engine = assignments.find(({ key }) => key.endsWith(".acoustic-model-type"))?.value || "pocketsphinx";
  const isUnused = ({ key, value, file }: Assignment): boolean => {
    if (!Object.hasOwn(DOWNLOADS, key))
      return !settingNamed(key) && UNUSED.some((pattern) => pattern.test(normalKey(key)));
    if (file.startsWith("-")) return false;
    const path = resolve(dirname(file), String(value));
    return (
      engine !== "pocketsphinx" ||
      (DOWNLOADS[key].test(basename(path)) && !existsSync(key.endsWith("acoustic-model") ? join(path, "mdef") : path))
    );
  };
  unused.push(...assignments.filter(isUnused));
  return assignments.filter((assignment) => !unused.includes(assignment));
}

/** `platform` lists settings that replace the others on some kinds of machine. */
function forThisMachine(assignments: Assignment[]): Assignment[] {
  const platform = assignments.find(({ key }) => key === "platform");
  if (!Array.isArray(platform?.value)) return assignments;
  const overrides = platform.value.flatMap((item) => {
    const isForUs = item instanceof Mapping && [item.get("machine")].flat().includes(machine());
    const settings = isForUs && item.get("settings");
    return settings instanceof Mapping ? assignmentsIn(settings, platform.file) : [];
  });
  if (overrides.length === 0) return assignments;
  return [
    ...assignments.filter((each) => each !== platform && !overrides.some(({ key }) => key === each.key)),
    ...overrides,
  ];
}

/** The one notice for all that `withoutForeignKeys` has left out. */
export function unusedNotices(unused: Assignment[]): Fault[] {
  if (unused.length === 0) return [];
  const keys = new Set(unused.map(({ key }) => ENGINE_SECTION.exec(key)?.[0] ?? key));
  const cause = `Earshot has no use for ${[...keys].join(", ")}`;
  return [{ file: unused[0].file, cause, fix: "These voice2json settings can stay or go" }];
}

/** voice2json finds a Sphinx model in this folder without being told. A bundled model is better, where there is one. */
export function unnamedModel(directory: string, language: string): string | undefined {
  const folder = join(directory, "acoustic_model");
  return !languageFor(language).model && existsSync(join(folder, "mdef")) ? folder : undefined;
}
