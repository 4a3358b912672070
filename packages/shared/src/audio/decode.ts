import { isDeepStrictEqual } from "node:util";
import { AudioError } from "../base/errors.js";
import { formatOf, notWavError } from "./file-format.js";
import { EXPAND } from "./g711.js";
import { framedFormat } from "./mpeg-frames.js";
import { joinSamples, SAMPLE_RATE, toSample } from "./pcm.js";
import { Resampler } from "./resampler.js";
import type { Sound } from "./sound.js";
import { isSphere, readSphereHeader } from "./sphere.js";
import { isWav, NATIVE_FORMAT, readWavHeader, type SampleFormat } from "./wav.js";

const MAX_HEADER_BYTES = 16 * 1024 * 1024;
const CUT_SHORT = "this WAV is cut short: it ends before its audio begins";

/** Converts a stream of PCM in any format to 16-bit mono at `rate`. Chunks need not hold whole samples. */
export class SampleConverter {
  private leftover: Buffer = Buffer.alloc(0);
  private readonly resampler?: Resampler;

  constructor(
    readonly format: SampleFormat,
    rate = SAMPLE_RATE,
  ) {
    if (format.rate !== rate) this.resampler = new Resampler(format.rate, rate);
  }

  push(chunk: Buffer): Int16Array {
    const { channels, bytesPerSample, isFloat, isBigEndian } = this.format;
    const bytes = this.leftover.length > 0 ? Buffer.concat([this.leftover, chunk]) : chunk;
    const count = Math.floor(bytes.length / (channels * bytesPerSample));
    this.leftover = Buffer.from(bytes.subarray(count * channels * bytesPerSample));
    if (!this.resampler && channels === 1 && bytesPerSample === 2 && !isBigEndian) {
      return new Int16Array(new Uint8Array(bytes.subarray(0, 2 * count)).buffer);
    }
    const read = isFloat ? floatReader(bytes, bytesPerSample) : integerReader(bytes, this.format);
    const mono = new Float32Array(count);
    for (let index = 0; index < count * channels; index++) {
      mono[Math.floor(index / channels)] += read(index * bytesPerSample) / channels;
    }
    return Int16Array.from(this.resampler?.push(mono) ?? mono, toSample);
  }

  end(): Int16Array {
    return Int16Array.from(this.resampler?.end() ?? [], toSample);
  }
}

function integerReader(
  bytes: Buffer,
  { bytesPerSample: width, isBigEndian, companding }: SampleFormat,
): (offset: number) => number {
  if (companding) return (offset) => EXPAND[companding](bytes[offset]);
  if (isBigEndian) return (offset) => bytes.readInt16BE(offset);
  if (width === 1) return (offset) => (bytes[offset] - 128) * 256;
  const scale = 256 ** (2 - width);
  return (offset) => bytes.readIntLE(offset, width) * scale;
}

function floatReader(bytes: Buffer, width: number): (offset: number) => number {
  return (offset) => toSample(32768 * (width === 4 ? bytes.readFloatLE(offset) : bytes.readDoubleLE(offset))) || 0;
}

/** The audio of a whole WAV file, at 16 kHz and in mono. */
export function decodeWav(bytes: Buffer): Int16Array {
  return decodeSound(bytes, () => SAMPLE_RATE).samples;
}

/** Decodes a whole WAV file to mono. `rateFor` picks the output rate, given the file's rate. */
export function decodeSound(bytes: Buffer, rateFor = (own: number): number => own): Sound {
  if (!isWav(bytes)) throw notWavError(bytes);
  const header = readWavHeader(bytes);
  if (!header) throw new AudioError(CUT_SHORT);
  const rate = rateFor(header.format.rate);
  const converter = new SampleConverter(header.format, rate);
  const data = bytes.subarray(header.dataStart, header.dataStart + header.dataBytes);
  return { samples: joinSamples([converter.push(data), converter.end()]), rate };
}

/**
 * Decodes a stream of WAV or NIST Sphere to 16 kHz mono. One of no known format is read as raw PCM in the `raw` format.
 */
export async function* decodeAudioStream(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  raw = NATIVE_FORMAT,
): AsyncGenerator<Int16Array> {
  let head: Buffer = Buffer.alloc(0);
  let converter: SampleConverter | undefined;
  let remaining = Number.POSITIVE_INFINITY;
  for await (let chunk of chunks) {
    if (!converter) {
      head = Buffer.concat([head, chunk]);
      if (head.length < 16 || framedFormat(head) === "undecided") continue;
      if (formatOf(head) && !isSphere(head)) throw notWavError(head);
      const readHeader = isWav(head) ? readWavHeader : isSphere(head) ? readSphereHeader : undefined;
      const header = readHeader ? readHeader(head) : { format: raw, dataStart: 0, dataBytes: remaining };
      if (!header && head.length > MAX_HEADER_BYTES) throw new AudioError("this WAV is damaged: its header has no end");
      if (!header) continue;
      converter = new SampleConverter(header.format);
      remaining = header.dataBytes;
      chunk = head.subarray(header.dataStart);
    }
    yield converter.push(chunk.subarray(0, remaining));
    remaining = Math.max(0, remaining - chunk.length);
  }
  if (converter) yield converter.end();
  else if (isWav(head)) throw new AudioError(CUT_SHORT);
  else if (framedFormat(head) === "undecided") {
    const short = new SampleConverter(raw);
    yield joinSamples([short.push(head), short.end()]);
  }
}

/** Converts audio frames to 16 kHz 16-bit mono. The format may change from one frame to the next. */
export class FrameConverter {
  private converter?: SampleConverter;

  push({ format, data }: { format: SampleFormat; data: Buffer }): Int16Array {
    if (!this.converter || !isDeepStrictEqual(this.converter.format, format))
      this.converter = new SampleConverter(format);
    return this.converter.push(data);
  }
}
