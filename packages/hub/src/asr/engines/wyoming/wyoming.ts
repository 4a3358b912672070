import { SAMPLE_RATE } from "#shared/audio/pcm";
import { toRawBytes } from "#shared/audio/wav";
import { baseLanguage } from "#shared/language/language";
import { rejected } from "#shared/protocol/transcript";
import type { Settings } from "#shared/settings/schema";
import { askWyoming } from "../../../net/wyoming-client.js";
import { encodeEvent } from "../../../net/wyoming-events.js";
import type { OpenEngine } from "../../transcriber.js";

const FORMAT = { rate: SAMPLE_RATE, width: 2, channels: 1 };

/**
 * A client of a Wyoming speech-to-text server. The protocol has no word times or confidences, so each word spans the
 * whole audio and has a confidence of 1.
 */
export function wyomingEngine(url: URL, settings: Settings): OpenEngine {
  return async (samples) => {
    const started = performance.now();
    const chunks = Array.from({ length: Math.ceil(samples.length / SAMPLE_RATE) }, (_, second) =>
      encodeEvent(
        "audio-chunk",
        FORMAT,
        toRawBytes(samples.subarray(second * SAMPLE_RATE, (second + 1) * SAMPLE_RATE)),
      ),
    );
    const request = [
      encodeEvent("transcribe", { language: baseLanguage(settings["language.code"]) }),
      encodeEvent("audio-start", FORMAT),
      ...chunks,
      encodeEvent("audio-stop", {}),
    ];
    const text = await askWyoming(url, request, "a transcript", settings, ({ type, data }) => {
      if (type !== "transcript") return undefined;
      if (typeof data.text !== "string") throw new Error("its transcript has no text");
      return data.text;
    });
    const words = text
      .split(/\s+/)
      .filter(Boolean)
      .map((word) => ({ word, start: 0, end: samples.length / SAMPLE_RATE, confidence: 1 }));
    return words.length > 0
      ? { words, confidence: 1, seconds: (performance.now() - started) / 1000 }
      : rejected("no-speech");
  };
}
