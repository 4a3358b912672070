/** Inside Earshot, audio is always mono, 16-bit and at this rate. */
export const SAMPLE_RATE = 16000;

/** Analysis advances in frames of 10 ms. */
export const FRAME_SAMPLES = 160;
export const FRAMES_PER_SECOND = SAMPLE_RATE / FRAME_SAMPLES;

export function secondsToFrames(seconds: number): number {
  return Math.round(seconds * FRAMES_PER_SECOND);
}

export function joinSamples(parts: readonly Int16Array[]): Int16Array {
  const joined = new Int16Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** Rounds and clips a value at 16-bit scale. */
export function toSample(value: number): number {
  return Math.max(-32768, Math.min(32767, Math.round(value)));
}

/** Cuts a stream into blocks of equal size, so that later stages do not depend on the size of the incoming chunks. */
export class Framer {
  private pending: Int16Array;
  private filled = 0;

  constructor(private readonly size: number) {
    this.pending = new Int16Array(size);
  }

  *push(samples: Int16Array): Generator<Int16Array> {
    for (let offset = 0; offset < samples.length; ) {
      const part = samples.subarray(offset, offset + this.size - this.filled);
      this.pending.set(part, this.filled);
      this.filled += part.length;
      offset += part.length;
      if (this.filled === this.size) yield this.flush();
    }
  }

  /** Returns the buffered samples, which may be less than a block, and empties the buffer. */
  flush(): Int16Array {
    const block = this.filled === this.size ? this.pending : this.pending.slice(0, this.filled);
    this.pending = new Int16Array(this.size);
    this.filled = 0;
    return block;
  }
}
