import type { Readable } from "node:stream";

/**
 * Reads a stream so that each chunk holds everything buffered so far. From Node.js 26, a stream yields its buffer in
 * pieces, so a reader that sleeps after each chunk would fall further and further behind a microphone.
 */
export async function* withBacklog(stream: Readable): AsyncGenerator<Buffer> {
  for await (const first of stream) {
    const pieces: Buffer[] = [first];
    for (let piece = stream.read(); piece !== null; piece = stream.read()) pieces.push(piece);
    yield pieces.length > 1 ? Buffer.concat(pieces) : first;
  }
}
