import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { z } from "zod";
import { ModelError } from "../base/errors.js";

const LARGEST_HEADER_BYTES = 16 * 1024 * 1024;
const WIDTHS: Record<string, number> = { F32: 4, F16: 2, BF16: 2 };

const entryShape = z.object({
  dtype: z.string(),
  shape: z.array(z.int().min(0)),
  data_offsets: z.tuple([z.int().min(0), z.int().min(0)]),
});

/** Reads tensors from a safetensors file on demand. Error messages omit the file's name, for the caller to add. */
export class Safetensors {
  private readonly descriptor: number;
  private readonly entries: Record<string, z.output<typeof entryShape>>;
  private readonly dataStart: number;

  constructor(file: string) {
    this.descriptor = openSync(file, "r");
    try {
      const { size } = fstatSync(this.descriptor);
      const headerBytes = size < 8 ? 0 : Number(Buffer.from(this.bytesAt(0, 8)).readBigUInt64LE());
      this.dataStart = 8 + headerBytes;
      if (headerBytes === 0 || headerBytes > LARGEST_HEADER_BYTES) throw new ModelError("it is not a safetensors file");
      if (this.dataStart > size) throw new ModelError(`it is cut short after ${size} bytes`);
      this.entries = parseHeader(Buffer.from(this.bytesAt(8, headerBytes)).toString());
      const whole = this.dataStart + Math.max(0, ...Object.values(this.entries).map((entry) => entry.data_offsets[1]));
      if (whole > size) throw new ModelError(`it is cut short, with ${size} of ${whole} bytes`);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  shapeOf(name: string): number[] | undefined {
    return this.entries[name]?.shape;
  }

  /** A tensor, or some rows of its first axis, as 32-bit numbers. */
  read(name: string, firstRow = 0, rowCount?: number): Float32Array {
    const entry = this.entries[name];
    if (!entry) throw new ModelError(`it has no weights named ${name}`);
    const { dtype, shape, data_offsets } = entry;
    if (!WIDTHS[dtype]) throw new ModelError(`${name} holds numbers of type ${dtype}, not F32, F16 or BF16`);
    const rowBytes = shape.slice(1).reduce((product, length) => product * length, WIDTHS[dtype]);
    const start = this.dataStart + data_offsets[0] + firstRow * rowBytes;
    const bytes = this.bytesAt(start, (rowCount ?? shape[0]) * rowBytes);
    if (dtype === "F32") return new Float32Array(bytes);
    const halves = new Uint16Array(bytes);
    if (dtype === "F16") return Float32Array.from(halves, fromHalf);
    return new Float32Array(Uint32Array.from(halves, (half) => half << 16).buffer);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private bytesAt(position: number, length: number): ArrayBuffer {
    const bytes = new Uint8Array(length);
    if (readSync(this.descriptor, bytes, 0, length, position) < length) throw new ModelError("it is cut short");
    return bytes.buffer;
  }
}

function parseHeader(text: string): Record<string, z.output<typeof entryShape>> {
  try {
    const { __metadata__: _, ...entries } = JSON.parse(text);
    return z.record(z.string(), entryShape).parse(entries);
  } catch {
    throw new ModelError("it is not a safetensors file");
  }
}

function fromHalf(bits: number): number {
  const [sign, exponent, fraction] = [bits & 0x8000 ? -1 : 1, (bits >> 10) & 0x1f, bits & 0x3ff];
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}
