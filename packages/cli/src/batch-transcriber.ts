import { secondTryFor } from "#hub/asr/fallback";
import { openEngineFor } from "#hub/asr/open-engine";
import { DecoderPool } from "#hub/asr/pool/pool";
import { decodeWav } from "#shared/audio/decode";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { EarshotError } from "#shared/faults";
import type { Transcript } from "#shared/transcript";
import { type TranscriptionJson, transcriptionJson } from "#shared/transcription-json";
import type { Context } from "./context.js";

export interface BatchTranscriber {
  /** How many files to have under way. */
  atOnce: number;
  transcribe(wav: Buffer): Promise<TranscriptionJson>;
  close(): Promise<void>;
}

/** For many files, on all cores. */
export async function batchTranscriber(context: Context, isOpen = false): Promise<BatchTranscriber> {
  const pool = isOpen ? undefined : new DecoderPool(await context.train(), context.log);
  const first = pool ? pool.transcribe.bind(pool) : openEngineFor(context.profile());
  const secondTry = pool && secondTryFor(context.profile(), first);
  const hear = async (samples: Int16Array): Promise<Transcript> => {
    const transcript = await first(samples);
    if (transcript.rejection === "error") throw new EarshotError("the decoder failed on it");
    return secondTry?.(transcript, samples) ?? transcript;
  };
  return {
    atOnce: 2 * (pool?.size ?? 1),
    async transcribe(wav) {
      const samples = decodeWav(wav);
      if (samples.length === 0) throw new EarshotError("no audio: it has a header and no samples");
      return transcriptionJson(await hear(samples), samples.length / SAMPLE_RATE);
    },
    close: async () => pool?.close(),
  };
}
