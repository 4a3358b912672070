import { existsSync, readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, resolve } from "node:path";
import { z } from "zod";
import { causeOf, SynthesisError } from "#shared/base/errors";
import type { Download } from "#shared/models/download";
import { hubDownloads } from "#shared/models/model-hub";
import { runtimeObstacle } from "#shared/models/runtime";
import type { Settings } from "#shared/settings/schema";
import { speechDataFor } from "../../text/speech-data.js";

const REPOSITORY = "rhasspy/piper-voices";
const VOICE_NAME = /^(([a-z]{2,3})_[A-Z]{2})-([\p{L}\d_]+)-(x_low|low|medium|high)$/u;
const HOW_TO_NAME = "Set text-to-speech.voice to a name such as en_US-ljspeech-medium, or to an .onnx file";

const configShape = z.object({
  audio: z.object({ sample_rate: z.int().min(8000).max(96_000) }),
  espeak: z.object({ voice: z.string().regex(/^\w[\w+/-]*$/) }),
  inference: z
    .object({
      noise_scale: z.number().default(0.667),
      length_scale: z.number().default(1),
      noise_w: z.number().default(0.8),
    })
    .prefault({}),
  phoneme_type: z
    .enum(["espeak", "text"], "only voices that read eSpeak's phonemes or text can be run")
    .default("espeak"),
  phoneme_id_map: z.record(z.string(), z.array(z.int())),
  vowel_clusters: z.array(z.array(z.string())).nullish(),
  num_speakers: z.int().default(1),
  default_speaker_id: z.int().default(0),
});

export type VoiceConfig = z.output<typeof configShape>;

export interface PiperVoice {
  name: string;
  file: string;
  config: VoiceConfig;
  /** What to do if its files are faulty. */
  cure: string;
}

/** Nothing is broken: the voice was never fetched, or cannot run here. */
export class MissingVoice extends SynthesisError {}

/** Whether a value of `text-to-speech.voice` is for Piper, and not for another engine. */
export function isPiperVoice(name: string): boolean {
  return VOICE_NAME.test(name) || name.endsWith(".onnx");
}

/** "de_DE" for de_DE-thorsten-medium. */
export function localeOfVoice(name: string): string | undefined {
  return VOICE_NAME.exec(name)?.[1];
}

export function voiceName(settings: Settings): string | undefined {
  return settings["text-to-speech.voice"] ?? speechDataFor(settings["language.code"])?.voice;
}

/** The settings of a voice on the model hub, and then its network. Any other name has no downloads. */
export function voiceFiles(name: string): Download[] {
  const [, locale, language, speaker, quality] = VOICE_NAME.exec(name) ?? [];
  const file = `${language}/${locale}/${speaker}/${quality}/${name}.onnx`;
  return locale ? hubDownloads(REPOSITORY, [`${file}.json`, file]) : [];
}

/** The voice that the settings call for. Throws, naming the cause and the cure, if it is not there or not usable. */
export function findVoice(settings: Settings, directory: string): PiperVoice {
  const [name, obstacle] = [voiceName(settings), runtimeObstacle()];
  if (obstacle) throw new MissingVoice(`${obstacle}.`);
  if (name === undefined)
    throw new MissingVoice(`The language "${settings["language.code"]}" has no default Piper voice. ${HOW_TO_NAME}.`);
  if (!isPiperVoice(name)) throw new SynthesisError(`There is no Piper voice "${name}". ${HOW_TO_NAME}.`);
  const download = voiceFiles(name).at(-1);
  const file = download?.path ?? resolve(directory, name.replace(/^~(?=\/)/, homedir()));
  const cure = download ? "Run: earshot download-profile" : `${HOW_TO_NAME} with its .onnx.json beside it`;
  if (download && !existsSync(file))
    throw new MissingVoice(`The Piper voice ${name} has not been downloaded. ${cure}.`);
  const read = <Value>(path: string, reader: (path: string) => Value): Value => {
    try {
      return reader(path);
    } catch (error) {
      const cause =
        error instanceof z.ZodError ? `${error.issues[0].path.join(".")}: ${error.issues[0].message}` : causeOf(error);
      throw new SynthesisError(`${path} cannot be used: ${cause}. ${cure}.`);
    }
  };
  read(file, (path) => {
    const { size } = statSync(path);
    if (size !== (download?.bytes ?? size)) throw new Error(`it has ${size} bytes, not ${download?.bytes}`);
  });
  const config = read(`${file}.json`, (path) => configShape.parse(JSON.parse(readFileSync(path, "utf8"))));
  return { name: basename(name, ".onnx"), file, config, cure };
}
