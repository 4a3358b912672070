import { createHash } from "node:crypto";
import { basename, dirname, join, resolve } from "node:path";
import { writeAtomically } from "#shared/atomic-file";
import { causeOf, EarshotError } from "#shared/faults";
import type { Profile } from "#shared/settings/profile";

export interface Download {
  path: string;
  url: string;
  bytes: number;
  sha256: string;
  /** Only where it is not a permissive one. */
  licence?: string;
}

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

/** Speech models come with the install, so a profile needs downloads only if it names an openWakeWord model. */
export function downloadsFor({ directory, settings }: Profile): Download[] {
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

/** The file is written only once all of it has come and its sum is right. */
export async function download({ path, url, bytes, sha256 }: Download, limitSeconds: number): Promise<void> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(limitSeconds * 1000) });
    if (!response.ok || !response.body) throw new Error(`the server answered with status ${response.status}`);
    let body = Buffer.alloc(0);
    for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
      body = Buffer.concat([body, chunk]);
      if (body.length > bytes) break;
    }
    if (sha256Of(body) !== sha256) throw new Error("its SHA-256 sum is not the expected one");
    writeAtomically(path, body);
  } catch (error) {
    throw new EarshotError(`Cannot download ${url}: ${causeOf((error as Error).cause ?? error)}. Nothing was written.`);
  }
}
