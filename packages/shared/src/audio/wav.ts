import { AudioError } from "../base/errors.js";
import { COMPRESSED_WAV, ForeignFormatError } from "./file-format.js";
import type { Companding } from "./g711.js";
import { SAMPLE_RATE } from "./pcm.js";

export interface SampleFormat {
  rate: number;
  channels: number;
  bytesPerSample: number;
  isFloat: boolean;
  /** Supported for 16-bit samples only. */
  isBigEndian?: boolean;
  /** For 8-bit samples only. */
  companding?: Companding;
}

export const NATIVE_FORMAT: SampleFormat = { rate: SAMPLE_RATE, channels: 1, bytesPerSample: 2, isFloat: false };

export interface WavHeader {
  format: SampleFormat;
  dataStart: number;
  /** Infinity if the header does not give the length. */
  dataBytes: number;
}

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const COMPANDINGS: Record<number, Companding | undefined> = { 6: "A-law", 7: "µ-law" };
const CODECS: Record<number, string> = { 2: "ADPCM", 17: "IMA ADPCM", 49: "GSM", 85: "MP3" };

export function isWav(bytes: Buffer): boolean {
  return /^(RIFF|RF64)....WAVE/s.test(bytes.toString("latin1", 0, 12));
}

/** The chunks whose headers lie within `bytes`. The RIFF size is ignored: many writers get it wrong. */
export function* riffChunks(bytes: Buffer): Generator<{ id: string; start: number; size: number }> {
  for (let start = 20; start <= bytes.length; ) {
    const size = bytes.readUInt32LE(start - 4);
    yield { id: bytes.toString("latin1", start - 8, start - 4), start, size };
    start += size + (size % 2) + 8;
  }
}

/** Parses a WAV header. Returns undefined if `bytes` does not hold all of it yet. */
export function readWavHeader(bytes: Buffer): WavHeader | undefined {
  let format: SampleFormat | undefined;
  for (const { id, start, size } of riffChunks(bytes)) {
    if (id === "fmt " && start + size <= bytes.length) format = readFormat(bytes.subarray(start, start + size));
    if (id !== "data") continue;
    if (!format) throw new AudioError("this WAV is damaged: it has no format chunk before its audio");
    // A program that writes to a pipe cannot know the size, and gives 0, or about 2 or 4 GB.
    return { format, dataStart: start, dataBytes: size === 0 || size >= 0x7fff0000 ? Number.POSITIVE_INFINITY : size };
  }
  return undefined;
}

function readFormat(chunk: Buffer): SampleFormat {
  if (chunk.length < 16) throw new AudioError("this WAV is damaged: its format chunk is too short");
  const codec = chunk.readUInt16LE(chunk.readUInt16LE(0) === EXTENSIBLE && chunk.length >= 26 ? 24 : 0);
  const companding = COMPANDINGS[codec];
  if (codec !== PCM && codec !== FLOAT && !companding)
    throw new ForeignFormatError(`this WAV is compressed with ${CODECS[codec] ?? `codec ${codec}`}`, COMPRESSED_WAV);
  const [channels, rate, bits] = [chunk.readUInt16LE(2), chunk.readUInt32LE(4), chunk.readUInt16LE(14)];
  const bytesPerSample = Math.ceil(bits / 8);
  const hasUsableWidth = (companding ? [1] : codec === FLOAT ? [4, 8] : [1, 2, 3, 4]).includes(bytesPerSample);
  if (!hasUsableWidth || channels < 1 || channels > 64 || rate < 4000 || rate > 384_000) {
    throw new AudioError(`this WAV is damaged: it claims ${channels} channels of ${bits} bits at ${rate} Hz`);
  }
  return { rate, channels, bytesPerSample, isFloat: codec === FLOAT, ...(companding && { companding }) };
}

export function toRawBytes(samples: Int16Array): Buffer {
  return Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
}

/** A WAV with the plain 44-byte header. `trailer` holds whole chunks to follow the audio. */
export function encodeWav(samples: Int16Array, trailer: Buffer = Buffer.alloc(0), rate = SAMPLE_RATE): Buffer {
  const header = Buffer.alloc(44);
  header.write("RIFF....WAVEfmt ", "latin1");
  header.writeUInt32LE(36 + samples.byteLength + trailer.length, 4);
  header.writeUInt32LE(16, 16);
  header.writeUInt16LE(PCM, 20);
  header.writeUInt16LE(1, 22);
  header.writeUInt32LE(rate, 24);
  header.writeUInt32LE(2 * rate, 28);
  header.writeUInt16LE(2, 32);
  header.writeUInt16LE(16, 34);
  header.write("data", 36, "latin1");
  header.writeUInt32LE(samples.byteLength, 40);
  return Buffer.concat([header, toRawBytes(samples), trailer]);
}
