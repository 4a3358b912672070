// An MP3 without a tag, and an AAC file, have no magic number. They begin with a frame's header, which raw audio can
// also do by chance. It does not go on with further headers, each just where the last frame ends.

const [HEADER_BYTES, FRAMES_TO_BE_SURE] = [6, 3];
const MPEG_1_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG_2_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG_1_RATES = [44_100, 48_000, 32_000];

/** The length in bytes of the frame with this header, or 0 if it is no header. */
const FRAME_LENGTHS = {
  MP3(header: Buffer): number {
    if (header[0] !== 0xff || (header[1] & 0xe6) !== 0xe2) return 0;
    const version = (header[1] >> 3) & 3;
    const rate = MPEG_1_RATES[(header[2] >> 2) & 3] / [4, Number.NaN, 2, 1][version];
    const [kilobits, samples] = version === 3 ? [MPEG_1_KILOBITS, 1152] : [MPEG_2_KILOBITS, 576];
    const length = Math.floor((125 * kilobits[header[2] >> 4] * samples) / rate);
    return length > 0 ? length + ((header[2] >> 1) & 1) : 0;
  },
  AAC(header: Buffer): number {
    if (header[0] !== 0xff || (header[1] & 0xf6) !== 0xf0 || ((header[2] >> 2) & 15) > 12) return 0;
    const length = (header.readUIntBE(3, 3) >> 5) & 0x1fff;
    return length > HEADER_BYTES ? length : 0;
  },
};

/** The format whose frames the bytes begin with. "undecided" if they begin like one, and end too soon to tell. */
export function framedFormat(bytes: Buffer): string | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const [name, lengthOf] = Object.entries(FRAME_LENGTHS).find(([, each]) => each(bytes) > 0) ?? [];
  if (!lengthOf) return undefined;
  for (let [count, start] = [0, 0]; count < FRAMES_TO_BE_SURE; count++) {
    if (start + HEADER_BYTES > bytes.length) return "undecided";
    const length = lengthOf(bytes.subarray(start));
    if (length === 0 || bytes[start + 1] !== bytes[1]) return undefined;
    start += length;
  }
  return name;
}
