import { createHash } from "node:crypto";
import { basename, dirname, join, resolve } from "node:path";
import type { Download } from "#shared/models/download";
import { runtimeObstacle } from "#shared/models/runtime";
import type { Profile } from "#shared/settings/profile";
import { wantedEngine } from "../asr/engines/choice.js";
import type { ModelDownload } from "../asr/engines/engine-info.js";
import { wantedVoiceEngine } from "../tts/choice.js";
import { voiceFiles, voiceName } from "../tts/engines/piper/voices.js";

const HELPERS = ["melspectrogram.onnx", "embedding_model.onnx"];
const OPEN_WAKE_WORD = new Map<string, [bytes: number, sha256: string]>([
  ["melspectrogram.onnx", [1087958, "ba2b0e0f8b7b875369a2c89cb13360ff53bac436f2895cced9f479fa65eb176f"]],
  ["embedding_model.onnx", [1326578, "70d164290c1d095d1d4ee149bc5e00543250a7316b59f31d056cff7bd3075c1f"]],
  ["alexa_v0.1.onnx", [854246, "6ff566a01d12670e8d9e3c59da32651db1575d17272a601b7f8a39283dfbae3e"]],
  ["hey_mycroft_v0.1.onnx", [857691, "c2a311e8fa1338de89c31b3b46dc4dffd4af2f9a8d6ddead48893c2d301b1f18"]],
  ["hey_jarvis_v0.1.onnx", [1271370, "94a13cfe60075b132f6a472e7e462e8123ee70861bc3fb58434a73712ee0d2cb"]],
]);

export function sha256Of(bytes: Buffer): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** The files of an openWakeWord model. A typed wake word needs none. */
export function wakeWordDownloads({ directory, settings }: Profile): Download[] {
  const model = settings["wake-word.model"];
  return (model === undefined ? [] : [...HELPERS, basename(model)]).flatMap((name) => {
    const [bytes, sha256] = OPEN_WAKE_WORD.get(name) ?? [];
    const path = join(dirname(resolve(directory, model ?? "")), name);
    const licence = HELPERS.includes(name) ? undefined : "CC BY-NC-SA 4.0";
    return bytes && sha256
      ? [{ path, url: `${settings["download.url"].replace(/\/$/, "")}/${name}`, bytes, sha256, licence }]
      : [];
  });
}

/** The files of each speech model that would serve the profile, the best first. One of them is enough. */
export function speechDownloads(profile: Profile): ModelDownload[] {
  return wantedEngine(profile).downloads?.(profile) ?? [];
}

/** The Piper voice that the profile calls for, if that is one of the model hub. */
export function voiceDownload({ settings }: Profile): ModelDownload | undefined {
  const name = wantedVoiceEngine(settings) === "piper" && !runtimeObstacle() ? voiceName(settings) : undefined;
  const files = name === undefined ? [] : voiceFiles(name);
  return name !== undefined && files.length > 0 ? { name, files } : undefined;
}
