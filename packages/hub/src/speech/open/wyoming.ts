import { connect } from "node:net";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { toRawBytes } from "#shared/audio/wav";
import { causeOf, EarshotError } from "#shared/faults";
import type { Settings } from "#shared/settings/schema";
import { rejected } from "#shared/transcript";
import { encodeEvent, readEvents } from "../../wyoming-events.js";
import type { OpenEngine } from "./open-engine.js";

const FORMAT = { rate: SAMPLE_RATE, width: 2, channels: 1 };

/** A Wyoming speech-to-text server, such as Whisper. It gives neither times nor confidence, so each word spans the audio and has 1. */
export function wyomingEngine(url: URL, settings: Settings): OpenEngine {
  return async (samples) => {
    const started = performance.now();
    const limit = settings["limits.service-seconds"];
    const socket = connect(Number(url.port), url.hostname.replace(/^\[|\]$/g, ""));
    const timer = setTimeout(
      () => socket.destroy(new Error(`no answer within ${limit} s (limits.service-seconds)`)),
      limit * 1000,
    );
    try {
      socket.write(encodeEvent("transcribe", { language: settings["language.code"].slice(0, 2) }));
      socket.write(encodeEvent("audio-start", FORMAT));
      for (let start = 0; start < samples.length; start += SAMPLE_RATE) {
        socket.write(encodeEvent("audio-chunk", FORMAT, toRawBytes(samples.subarray(start, start + SAMPLE_RATE))));
      }
      socket.write(encodeEvent("audio-stop", {}));
      for await (const { type, data } of readEvents(socket, settings["limits.json-bytes"])) {
        if (type === "error") throw new Error(String(data.text));
        if (type !== "transcript") continue;
        if (typeof data.text !== "string") throw new Error("its transcript has no text");
        const words = data.text
          .split(/\s+/)
          .filter(Boolean)
          .map((word) => ({ word, start: 0, end: samples.length / SAMPLE_RATE, confidence: 1 }));
        return words.length > 0
          ? { words, confidence: 1, seconds: (performance.now() - started) / 1000 }
          : rejected("no-speech");
      }
      throw new Error("it closed the connection without a transcript");
    } catch (error) {
      throw new EarshotError(`The Wyoming server at ${url.host} failed: ${causeOf(error)}`);
    } finally {
      clearTimeout(timer);
      socket.destroy();
    }
  };
}
