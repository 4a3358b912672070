import { notWavError } from "../audio/file-format.js";
import { encodeWav, isWav, readWavHeader, riffChunks, type SampleFormat } from "../audio/wav.js";
import { AudioError } from "../base/errors.js";

const CHUNK_ID = "shot";
const VERSION = 1;
const MARKS = ["more", "pause", "end", "lost"] as const;
const FIXED_BYTES = 6;

/**
 * Earshot's addition to a Hermes audio frame. It is stored in a RIFF chunk after the audio, which other readers skip.
 */
export interface FrameTag {
  sessionId: string;
  /** Counts the frames of a session from 0. */
  sequence: number;
  /**
   * "more": the next frame follows at once. "pause": it follows if speech resumes.
   * "end": this is the last frame. "lost": the rest of the audio is missing.
   */
  mark: (typeof MARKS)[number];
}

export interface AudioFrame {
  format: SampleFormat;
  data: Buffer;
  tag?: FrameTag;
}

/** Builds the payload of a Hermes audioFrame message: a WAV with the tag appended. */
export function encodeAudioFrame(samples: Int16Array, { sessionId, sequence, mark }: FrameTag): Buffer {
  const size = FIXED_BYTES + Buffer.byteLength(sessionId);
  const chunk = Buffer.alloc(8 + size + (size % 2));
  chunk.write(CHUNK_ID, "latin1");
  chunk.writeUInt32LE(size, 4);
  chunk.set([VERSION, MARKS.indexOf(mark)], 8);
  chunk.writeUInt32LE(sequence, 10);
  chunk.write(sessionId, 8 + FIXED_BYTES);
  return encodeWav(samples, chunk);
}

/** Parses the payload of a Hermes audioFrame message. Frames from other Hermes satellites have no tag. */
export function decodeAudioFrame(payload: Buffer): AudioFrame {
  if (!isWav(payload)) throw notWavError(payload);
  const header = readWavHeader(payload);
  if (!header) throw new AudioError("this WAV is cut short");
  const { format, dataStart, dataBytes } = header;
  const chunk = [...riffChunks(payload)].find(({ id }) => id === CHUNK_ID);
  const body = chunk && payload.subarray(chunk.start, chunk.start + chunk.size);
  const dataEnd = Math.min(dataStart + dataBytes, chunk && chunk.start > dataStart ? chunk.start - 8 : payload.length);
  const frame = { format, data: payload.subarray(dataStart, dataEnd) };
  if (!body || body.length < FIXED_BYTES || body[0] !== VERSION) return frame;
  const tag = {
    mark: MARKS[body[1]] ?? "more",
    sequence: body.readUInt32LE(2),
    sessionId: body.toString("utf8", FIXED_BYTES),
  };
  return { ...frame, tag };
}
