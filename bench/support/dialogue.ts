import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { EarshotError } from "#shared/base/errors";

const ARCHIVE = "/usr/share/scummvm/flight-of-the-amazon-queen/queen.1c";
const [COUNT_AT, TABLE_AT, ENTRY_BYTES] = [13, 15, 21];

/** The acted dialogue of a free adventure game, over four hours of it. Its archive is a table of MP3 files. */
export function actedDialogue(): Int16Array {
  if (!existsSync(ARCHIVE))
    throw new EarshotError("Install the Debian packages flight-of-the-amazon-queen and ffmpeg.");
  const archive = readFileSync(ARCHIVE);
  const files = Array.from({ length: archive.readUInt16BE(COUNT_AT) }, (_, index) => {
    const entry = archive.subarray(TABLE_AT + index * ENTRY_BYTES);
    const isSound = entry.toString("latin1", 0, 12).includes(".SB");
    return archive.subarray(entry.readUInt32BE(13)).subarray(0, isSound ? entry.readUInt32BE(17) : 0);
  });
  return decodeWithFfmpeg(["-f", "mp3", "-i", "-"], Buffer.concat(files));
}

function decodeWithFfmpeg(source: string[], input: Buffer): Int16Array {
  const args = ["-v", "quiet", ...source, "-ar", "16000", "-ac", "1", "-f", "s16le", "-"];
  const raw = execFileSync("ffmpeg", args, { input, maxBuffer: 2 ** 31 });
  return new Int16Array(raw.buffer, raw.byteOffset, raw.length >> 1);
}
