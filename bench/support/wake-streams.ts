import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { FRAME_SAMPLES, Framer, joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { toRawBytes } from "#shared/audio/wav";
import { packageFile } from "#shared/base/package-file";
import { type VadFrame, VoiceActivity } from "#shared/vad/voice-activity";
import type { Corpus } from "./corpus.js";
import { actedDialogue } from "./dialogue.js";
import { progress } from "./report.js";
import { acrossRoom, type Background, type Surroundings } from "./room.js";

/** With the margins of each clip, calls lie two seconds apart. */
const GAP = { before: 0.6, after: 0.6 };
/** Talk moves to another room after so many samples. */
const PIECE_SAMPLES = 29 * SAMPLE_RATE;

/** Clips played one after the other. Both lists count frames. */
export interface CallStream {
  samples: Int16Array;
  ends: number[];
  speechEnds: number[];
}

export function callStream(clips: Int16Array[], background: Background, surroundings: Surroundings): CallStream {
  const heard = clips.map((clip, seed) => acrossRoom(clip, background, surroundings, seed, GAP));
  const [ends, speechEnds]: number[][] = [[], []];
  for (const { samples, speechEnd } of heard) {
    speechEnds.push((ends.at(-1) ?? 0) + speechEnd / FRAME_SAMPLES);
    ends.push((ends.at(-1) ?? 0) + samples.length / FRAME_SAMPLES);
  }
  return { samples: joinSamples(heard.map(({ samples }) => samples)), ends, speechEnds };
}

/** For each clip, whether no wake came in it. */
export function missedIn({ ends }: CallStream, wakeFrames: number[]): boolean[] {
  return ends.map((end, index) => !wakeFrames.some((frame) => frame > (ends[index - 1] ?? 0) && frame <= end));
}

/** Talk and song from across a room. It takes minutes to make, and is kept in bench/out. */
export function talkStream(corpus: Corpus, use: "measuring" | "fitting"): Int16Array {
  const file = packageFile(`bench/out/talk-for-${use}.raw`);
  if (!existsSync(file)) {
    progress("Playing hours of talk through the rooms");
    const surroundings = corpus.surroundings(use);
    const { television, music } = surroundings;
    const sources = use === "measuring" ? [actedDialogue(), television, music] : [corpus.spareSentences(), television];
    const pieces = sources.flatMap((source) =>
      Array.from({ length: Math.floor(source.length / PIECE_SAMPLES) }, (_, index) =>
        source.subarray(index * PIECE_SAMPLES, (index + 1) * PIECE_SAMPLES),
      ),
    );
    const heard = pieces.map((piece, seed) => acrossRoom(piece, "quiet", surroundings, seed).samples);
    mkdirSync(packageFile("bench/out"), { recursive: true });
    writeFileSync(file, toRawBytes(joinSamples(heard)));
  }
  const raw = readFileSync(file);
  return new Int16Array(raw.buffer, raw.byteOffset, raw.length >> 1);
}

export function hoursOf(samples: Int16Array): number {
  return samples.length / SAMPLE_RATE / 3600;
}

export function* framesOf(samples: Int16Array): Generator<VadFrame> {
  const activity = new VoiceActivity();
  for (const frame of new Framer(FRAME_SAMPLES).push(samples)) yield activity.push(frame);
}
