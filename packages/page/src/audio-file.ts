import { toSamples, wavOf } from "./recorder.js";

const HUB_RATE = 16_000;

/** A chosen file as a WAV, so that the hub needs no converter. What the browser cannot decode is left to the hub. */
export async function decodedIfPossible(file: Blob): Promise<Blob> {
  try {
    const audio = await new OfflineAudioContext(1, 1, HUB_RATE).decodeAudioData(await file.arrayBuffer());
    const channels = Array.from({ length: audio.numberOfChannels }, (_, index) => audio.getChannelData(index));
    const mono = channels[0].map((_, at) => channels.reduce((sum, channel) => sum + channel[at], 0) / channels.length);
    return wavOf([toSamples(mono)], HUB_RATE);
  } catch {
    return file;
  }
}
