import { allSamples, decodeFileStream } from "#shared/audio/audio-file";

/** The bytes of an audio file, or raw 16 kHz 16-bit mono as bytes or as samples. */
export type Audio = Uint8Array | Int16Array;

/** Audio in chunks of any size, such as a Node.js stream. */
export type AudioStream = AsyncIterable<Audio> | Iterable<Audio>;

export function samplesIn(stream: AudioStream): AsyncGenerator<Int16Array> {
  async function* bytes(): AsyncGenerator<Buffer> {
    for await (const { buffer, byteOffset, byteLength } of stream) yield Buffer.from(buffer, byteOffset, byteLength);
  }
  return decodeFileStream(bytes());
}

export function samplesOf(audio: Audio): Promise<Int16Array> {
  return allSamples(samplesIn([audio]));
}
