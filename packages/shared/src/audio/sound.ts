import { toSample } from "./pcm.js";
import { encodeWav } from "./wav.js";

/** Mono audio for a speaker, which unlike that for the decoder keeps its rate. */
export interface Sound {
  samples: Int16Array;
  rate: number;
}

/** A room rings on, and a recorder lags, for about this long after a sound has been played. */
export const ECHO_MS = 300;

export function lengthMs({ samples, rate }: Sound): number {
  return (1000 * samples.length) / rate;
}

export function wavOf({ samples, rate }: Sound, volume = 1): Buffer {
  return encodeWav(volume === 1 ? samples : samples.map((sample) => toSample(sample * volume)), undefined, rate);
}
