import { notWavError } from "./file-format.js";
import type { WavHeader } from "./wav.js";

export function isSphere(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 7) === "NIST_1A";
}

/** The header of a NIST Sphere file, or undefined while it is not all there. */
export function readSphereHeader(bytes: Buffer): WavHeader | undefined {
  const dataStart = Number(bytes.toString("latin1", 8, 15));
  if (bytes.length < dataStart) return undefined;
  const text = bytes.toString("latin1", 0, dataStart);
  const field = (name: string, fallback: string): string =>
    new RegExp(`^${name} -\\w+ (\\S+)`, "m").exec(text)?.[1] ?? fallback;
  const [rate, channels, coding] = [
    Number(field("sample_rate", "0")),
    Number(field("channel_count", "1")),
    field("sample_coding", "pcm"),
  ];
  if (
    coding !== "pcm" ||
    field("sample_n_bytes", "2") !== "2" ||
    !(rate >= 4000 && rate <= 384_000) ||
    ![1, 2].includes(channels)
  ) {
    throw notWavError(bytes);
  }
  const format = {
    rate,
    channels,
    bytesPerSample: 2,
    isFloat: false,
    isBigEndian: field("sample_byte_format", "01") === "10",
  };
  return { format, dataStart, dataBytes: Number.POSITIVE_INFINITY };
}
