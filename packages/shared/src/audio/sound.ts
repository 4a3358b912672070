import { toSample } from "./pcm.js";
import { encodeWav } from "./wav.js";

/** Mono audio for playback. Unlike audio for recognition, it can have any sample rate. */
export interface Sound {
  samples: Int16Array;
  rate: number;
}

/**
 * How long a sound can still show in microphone audio after playback ends, through reverberation and recorder latency.
 */
export const ECHO_MS = 300;

export function lengthMs({ samples, rate }: Sound): number {
  return (1000 * samples.length) / rate;
}

export function wavOf({ samples, rate }: Sound, volume = 1): Buffer {
  return encodeWav(volume === 1 ? samples : samples.map((sample) => toSample(sample * volume)), undefined, rate);
}
