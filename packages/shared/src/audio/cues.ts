import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { causeOf, type Fault, ProfileError } from "../base/errors.js";
import { type Profile, placeOf } from "../settings/profile.js";
import { convertNow } from "./conversion.js";
import { decodeSound } from "./decode.js";
import { ForeignFormatError } from "./file-format.js";
import { joinSamples, SAMPLE_RATE, toSample } from "./pcm.js";
import type { Sound } from "./sound.js";

export type CueName = "wake" | "done" | "error" | "timer";

export interface Cue extends Sound {
  /** True for a built-in tone. Tones cannot be mistaken for speech, so the microphone stays open while they play. */
  isTone: boolean;
}

/** The feedback sounds by name. A cue that is set to "none" is absent. */
export type Cues = Partial<Record<CueName, Cue>>;

/** The prefix of a playBytes request id that marks the sound as a tone. */
export const TONE_ID = "tone-";

const WAKE_HERTZ = 1568;
const TUNES: Record<CueName, [hertz: number, ms: number][]> = {
  wake: [[WAKE_HERTZ, 150]],
  done: [
    [1047, 90],
    [1397, 140],
  ],
  error: [
    [440, 140],
    [330, 220],
  ],
  timer: [0, 1, 2].flatMap((): [number, number][] => [
    [1319, 130],
    [1760, 130],
    [1319, 130],
    [0, 250],
  ]),
};
const AMPLITUDE = 9000;
const HIGHEST_RATE = 22_050;
const CONVERTED_CUE = { rate: HIGHEST_RATE, longestSeconds: 300 };

/** A sine tone with a Hann envelope, which keeps its energy close to its frequency. */
function note([hertz, ms]: [number, number]): Int16Array {
  const length = (ms * SAMPLE_RATE) / 1000;
  return Int16Array.from({ length }, (_, at) =>
    toSample(AMPLITUDE * Math.sin((Math.PI * at) / length) ** 2 * Math.sin((2 * Math.PI * hertz * at) / SAMPLE_RATE)),
  );
}

/** Loads the files named by the `sounds.*` settings, with built-in tones for the rest. */
export function loadCues(profile: Profile): Cues {
  const cues: Cues = {};
  const faults: Fault[] = [];
  for (const name of Object.keys(TUNES) as CueName[]) {
    const file = profile.settings[`sounds.${name}`];
    try {
      if (file === undefined)
        cues[name] = { samples: joinSamples(TUNES[name].map(note)), rate: SAMPLE_RATE, isTone: true };
      else if (file !== "none")
        cues[name] = { ...soundIn(readFileSync(resolve(profile.directory, file))), isTone: false };
    } catch (error) {
      faults.push({
        ...placeOf(profile, `sounds.${name}`),
        cause: `${file}: ${causeOf(error)}`,
        fix: "Name an audio file, or none",
      });
    }
  }
  if (faults.length > 0) throw new ProfileError(faults);
  return cues;
}

function soundIn(file: Buffer): Sound {
  try {
    return playable(file);
  } catch (error) {
    if (!(error instanceof ForeignFormatError)) throw error;
    return { samples: convertNow(file, error, CONVERTED_CUE), rate: CONVERTED_CUE.rate };
  }
}

/** Decodes a WAV to 16 or 22.05 kHz. An ESP32 plays those rates well, and stutters at higher ones. */
export function playable(wav: Buffer): Sound {
  return decodeSound(wav, (rate) => (rate <= SAMPLE_RATE ? SAMPLE_RATE : HIGHEST_RATE));
}

const [NOTCH_HERTZ, NOTCH_STAGES] = [90, 3];
const COSINE = Math.cos((2 * Math.PI * WAKE_HERTZ) / SAMPLE_RATE);
const RADIUS = 1 - (Math.PI * NOTCH_HERTZ) / SAMPLE_RATE;
/** How long the filter runs. The wake tone has ended by then, even with a slow player in a reverberant room. */
const NOTCH_SAMPLES = 1.5 * SAMPLE_RATE;

/**
 * A notch filter that removes the wake tone from microphone audio. Muting the microphone during the tone would lose a
 * command that follows the wake word without a pause.
 */
export class WakeToneFilter {
  private readonly stages = Array.from({ length: NOTCH_STAGES }, () => [0, 0]);
  private left = NOTCH_SAMPLES;

  push(samples: Int16Array): Int16Array {
    if (this.left <= 0) return samples;
    return samples.map((sample) => (this.left-- > 0 ? toSample(this.stages.reduce(notch, sample)) : sample));
  }
}

function notch(input: number, state: number[]): number {
  const inner = RADIUS * input + 2 * RADIUS * COSINE * state[0] - RADIUS ** 2 * state[1];
  const output = inner - 2 * COSINE * state[0] + state[1];
  state[1] = state[0];
  state[0] = inner;
  return output;
}
