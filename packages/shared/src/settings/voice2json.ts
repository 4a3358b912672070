import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Fault } from "../base/errors.js";
import type { Assignment } from "./profile-yml.js";

const ALIASES: Record<string, string> = {
  "intent-recognition.stop_words": "intent-recognition.stop-words-file",
  "speech-to-text.base-dictionary": "training.base-dictionary",
  "speech-to-text.base-language-model": "training.base-language-model",
  "training.acoustic-model": "speech-to-text.acoustic-model",
};

/** Keys for other engines, and for files that only voice2json makes. */
const UNUSED = [
  /^(name|version|description|language\.name)$/,
  /\.(kaldi|deepspeech|julius|pocketsphinx|precise|porcupine|webrtcvad|format)\./,
  /\.(acoustic-model-type|language-model|dictionary|intent-(graph|fst)|unknown-words-file|convert-command)$/,
  /\.(phoneme-.*|grapheme-to-phoneme-.*|(g2p-)?word-casing|.*-fst|vocabulary.*|sentences-cache.*|base-.*-cache.*)$/,
  /^text-to-speech\.(espeak\.pronounce-command|marytts\.(sentence-end|pronounce-rate|dictionary-file))$/,
];

/** Its profiles name these files whether or not they were ever downloaded. */
const DOWNLOADS: Record<string, RegExp> = {
  "training.base-dictionary": /^base_dictionary\.txt$/,
  "training.base-language-model": /^base_language_model\.txt$/,
  "speech-to-text.acoustic-model": /^(acoustic_model|model|.*\.pbmm)$/,
};

/** The settings of a profile.yml that mean something here. Those that only voice2json knows get one notice. */
export function withoutForeignKeys(written: Assignment[], notices: Fault[]): Assignment[] {
  const assignments = written.map((assignment) => ({ ...assignment, key: ALIASES[assignment.key] ?? assignment.key }));
  const engine = assignments.find(({ key }) => key.endsWith(".acoustic-model-type"))?.value ?? "pocketsphinx";
  const isUnused = ({ key, value, file }: Assignment): boolean => {
    if (!Object.hasOwn(DOWNLOADS, key)) return UNUSED.some((pattern) => pattern.test(key));
    if (file.startsWith("-")) return false;
    const path = resolve(dirname(file), String(value));
    return (
      engine !== "pocketsphinx" ||
      (DOWNLOADS[key].test(basename(path)) && !existsSync(key.endsWith("acoustic-model") ? join(path, "mdef") : path))
    );
  };
  const unused = assignments.filter(isUnused);
  if (unused.length > 0) {
    const keys = [...new Set(unused.map(({ key }) => key))];
    const cause = `Earshot has no use for ${keys.slice(0, 5).join(", ")}${keys.length > 5 ? ` and ${keys.length - 5} more` : ""}`;
    notices.push({ file: unused[0].file, cause, fix: "These voice2json settings can stay or go" });
  }
  return assignments.filter((assignment) => !unused.includes(assignment));
}
