import { convert, TooLongError } from "./conversion.js";
import { decodeAudioStream, decodeWav } from "./decode.js";
import { ForeignFormatError } from "./file-format.js";
import { joinSamples, SAMPLE_RATE } from "./pcm.js";
import { isSphere, readSphereHeader } from "./sphere.js";
import { isWav, readWavHeader, type SampleFormat } from "./wav.js";

// A converted file is held in memory, before and after.
const [LONGEST_CONVERTED_SECONDS, MOST_CONVERTED_BYTES] = [1800, 256 * 2 ** 20];

/** A whole audio file of any format, at 16 kHz and in mono. One over `longestSeconds` is refused before it is decoded. */
export async function decodeAudioFile(bytes: Buffer, longestSeconds = Number.POSITIVE_INFINITY): Promise<Int16Array> {
  try {
    if (plainSeconds(bytes) > longestSeconds) throw new TooLongError(`it is longer than ${longestSeconds} s`);
    return isSphere(bytes) ? await allSamples(decodeAudioStream([bytes])) : decodeWav(bytes);
  } catch (error) {
    if (!(error instanceof ForeignFormatError)) throw error;
    const target = { rate: SAMPLE_RATE, longestSeconds: Math.min(longestSeconds, LONGEST_CONVERTED_SECONDS) };
    return convert(bytes, error, target);
  }
}

/** The length of a file that needs no converter, or else 0. */
function plainSeconds(bytes: Buffer): number {
  const header = isWav(bytes) ? readWavHeader(bytes) : isSphere(bytes) ? readSphereHeader(bytes) : undefined;
  if (!header) return 0;
  const { rate, channels, bytesPerSample } = header.format;
  return Math.min(bytes.length - header.dataStart, header.dataBytes) / (rate * channels * bytesPerSample);
}

/**
 * The same for a stream, which may also be raw PCM in the `raw` format. A format that needs a converter gives its audio
 * only when the stream has ended.
 */
export async function* decodeFileStream(chunks: AsyncIterable<Buffer>, raw?: SampleFormat): AsyncGenerator<Int16Array> {
  const source = chunks[Symbol.asyncIterator]();
  // Without `return`, a loop that ends early leaves the source open for the next.
  const rest = { [Symbol.asyncIterator]: () => ({ next: () => source.next() }) };
  const head: Buffer[] = [];
  let isDecoding = false;
  async function* keepingHead(): AsyncGenerator<Buffer> {
    for await (const chunk of rest) {
      if (!isDecoding) head.push(Buffer.from(chunk));
      yield chunk;
    }
  }
  try {
    for await (const samples of decodeAudioStream(keepingHead(), raw)) {
      [isDecoding, head.length] = [true, 0];
      yield samples;
    }
  } catch (error) {
    if (!(error instanceof ForeignFormatError)) throw error;
    const target = { rate: SAMPLE_RATE, longestSeconds: LONGEST_CONVERTED_SECONDS };
    const samples = await convert(await wholeFile(head, rest), error, target);
    for (let start = 0; start < samples.length; start += SAMPLE_RATE) yield samples.slice(start, start + SAMPLE_RATE);
  } finally {
    await source.return?.();
  }
}

export async function allSamples(audio: AsyncIterable<Int16Array>): Promise<Int16Array> {
  const parts: Int16Array[] = [];
  for await (const samples of audio) parts.push(samples);
  return joinSamples(parts);
}

async function wholeFile(head: Buffer[], rest: AsyncIterable<Buffer>): Promise<Buffer> {
  const parts = [...head];
  let length = 0;
  for await (const chunk of rest) {
    length += chunk.length;
    if (length > MOST_CONVERTED_BYTES)
      throw new TooLongError(
        `it is over ${MOST_CONVERTED_BYTES / 2 ** 20} MiB, the most that is converted. Save it as a plain WAV`,
      );
    // A copy, because the caller may fill the same buffer again.
    parts.push(Buffer.from(chunk));
  }
  return Buffer.concat(parts);
}
