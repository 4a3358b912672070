import type { Readable } from "node:stream";

/**
 * Each chunk is all that the stream holds by then. From Node.js 26 a stream hands its backlog out piece by piece,
 * so a reader that rests after each chunk would fall ever further behind a microphone.
 */
export async function* withBacklog(stream: Readable): AsyncGenerator<Buffer> {
  for await (const first of stream) {
    const pieces: Buffer[] = [first];
    for (let piece = stream.read(); piece !== null; piece = stream.read()) pieces.push(piece);
    yield pieces.length > 1 ? Buffer.concat(pieces) : first;
  }
}
