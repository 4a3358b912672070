import { SampleConverter } from "#shared/audio/decode";
import { joinSamples } from "#shared/audio/pcm";
import { wavOf } from "#shared/audio/sound";
import { askWyoming } from "../../net/wyoming-client.js";
import { encodeEvent, sampleFormatOf } from "../../net/wyoming-events.js";
import type { Synthesizer } from "../synthesizer.js";

const MOST_AUDIO_BYTES = 64 * 1024 * 1024;

/** A Wyoming text-to-speech server, such as Piper's. */
export const wyoming: Synthesizer = {
  speak(text, settings) {
    const name = settings["text-to-speech.voice"];
    const url = new URL(settings["text-to-speech.wyoming.url"]);
    const request = encodeEvent("synthesize", { text, voice: name === undefined ? undefined : { name } });
    const parts: Int16Array[] = [];
    let converter: SampleConverter | undefined;
    let bytes = 0;
    return askWyoming(url, [request], "speech", settings, ({ type, data, payload }) => {
      if (type === "audio-stop") {
        if (!converter) throw new Error("it gave no audio");
        return wavOf({ samples: joinSamples(parts), rate: converter.format.rate });
      }
      if (type !== "audio-chunk") return undefined;
      bytes += payload.length;
      if (bytes > MOST_AUDIO_BYTES) throw new Error("its audio has no end");
      const format = sampleFormatOf(data);
      converter ??= new SampleConverter(format, format.rate);
      parts.push(converter.push(payload));
      return undefined;
    });
  },
};
