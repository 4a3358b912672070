import { joinSamples } from "#shared/audio/pcm";
import { wavOf } from "#shared/audio/sound";
import { causeOf, SynthesisError } from "#shared/base/errors";
import type { Inputs } from "#shared/models/runtime";
import type { Synthesizer } from "../../synthesizer.js";
import { sentencesOf } from "../../text/sentences.js";
import { NetworkLink } from "./network-link.js";
import { phonemeIds, phonemesOf } from "./phonemes.js";
import { findVoice, type VoiceConfig } from "./voices.js";

const PAUSE_SECONDS = 0.2;

const network = new NetworkLink();

/** A Piper voice, run by ONNX Runtime. */
export const piper: Synthesizer = {
  async speak(text, settings, directory) {
    const { name, file, config, cure } = findVoice(settings, directory);
    const rate = config.audio.sample_rate;
    const pause = new Int16Array(Math.round(PAUSE_SECONDS * rate));
    const sounds: Int16Array[] = [];
    for (const sentence of sentencesOf(text)) {
      const ids = phonemeIds(await phonemesOf(sentence, config, settings), config);
      if (ids.length === 0) continue;
      try {
        sounds.push(await network.run(file, inputsFor(ids, config), settings["limits.service-seconds"]), pause);
      } catch (error) {
        throw new SynthesisError(`The Piper voice ${name} failed: ${causeOf(error).replace(/\.$/, "")}. ${cure}.`);
      }
    }
    return wavOf({ samples: sounds.length > 0 ? joinSamples(sounds.slice(0, -1)) : pause, rate });
  },
  close: () => network.close(),
};

function inputsFor(ids: number[], { inference, num_speakers, default_speaker_id }: VoiceConfig): Inputs {
  const integers = (...values: number[]): BigInt64Array => BigInt64Array.from(values, BigInt);
  return {
    input: { data: integers(...ids), dims: [1, ids.length] },
    input_lengths: { data: integers(ids.length), dims: [1] },
    scales: { data: Float32Array.of(inference.noise_scale, inference.length_scale, inference.noise_w), dims: [3] },
    ...(num_speakers > 1 && { sid: { data: integers(default_speaker_id), dims: [1] } }),
  };
}
