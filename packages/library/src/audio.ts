import { decodeAudioStream } from "#shared/audio/decode";
import { joinSamples } from "#shared/audio/pcm";

/** The bytes of a WAV or NIST Sphere file, or raw 16 kHz 16-bit mono as bytes or as samples. */
export type Audio = Uint8Array | Int16Array;

/** Audio in chunks of any size, such as a Node.js stream. */
export type AudioStream = AsyncIterable<Audio> | Iterable<Audio>;

export function samplesIn(stream: AudioStream): AsyncGenerator<Int16Array> {
  async function* bytes(): AsyncGenerator<Buffer> {
    for await (const { buffer, byteOffset, byteLength } of stream) yield Buffer.from(buffer, byteOffset, byteLength);
  }
  return decodeAudioStream(bytes());
}

export async function samplesOf(audio: Audio): Promise<Int16Array> {
  const parts: Int16Array[] = [];
  for await (const samples of samplesIn([audio])) parts.push(samples);
  return joinSamples(parts);
}
