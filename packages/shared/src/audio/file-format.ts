import { AudioError } from "../base/errors.js";
import { framedFormat } from "./mpeg-frames.js";

/** A kind of file, with the names under which the converters read it. */
export interface FileFormat {
  name: string;
  ffmpeg?: string;
  sox?: string;
}

/** Only formats that hold their own audio have a converter. A playlist would make it open other files. */
export const FORMATS: (FileFormat & { signature?: RegExp })[] = [
  { name: "FLAC", signature: /^fLaC/, ffmpeg: "flac", sox: "flac" },
  { name: "Ogg", signature: /^OggS/, ffmpeg: "ogg", sox: "ogg" },
  { name: "MP3", signature: /^ID3/, ffmpeg: "mp3", sox: "mp3" },
  { name: "AAC", ffmpeg: "aac" },
  { name: "AIFF", signature: /^FORM....AIF/s, ffmpeg: "aiff", sox: "aiff" },
  { name: "MP4 or M4A", signature: /^....ftyp/s, ffmpeg: "mov" },
  { name: "WebM or Matroska", signature: /^.E\xdf\xa3/s, ffmpeg: "matroska" },
  { name: "AMR-WB", signature: /^#!AMR-WB/, ffmpeg: "amr", sox: "amr-wb" },
  { name: "AMR", signature: /^#!AMR/, ffmpeg: "amr", sox: "amr-nb" },
  { name: "Sun AU", signature: /^\.snd/, ffmpeg: "au", sox: "au" },
  { name: "Core Audio", signature: /^caff/, ffmpeg: "caf" },
  { name: "NIST Sphere", signature: /^NIST_1A/, ffmpeg: "nistsphere", sox: "sph" },
  // ffmpeg takes these samples for little-endian, and gives noise.
  { name: "big-endian WAV", signature: /^RIFX/, sox: "wav" },
  { name: "Wave64", signature: /^riff\.\x91\xcf/, ffmpeg: "w64" },
  { name: "WavPack", signature: /^wvpk/, ffmpeg: "wv", sox: "wv" },
  { name: "AVI", signature: /^RIFF....AVI /s, ffmpeg: "avi" },
  { name: "Windows Media", signature: /^0&\xb2u/, ffmpeg: "asf" },
  { name: "a playlist", signature: /^(#EXTM3U|ffconcat |\[playlist\])/ },
  { name: "WebP", signature: /^RIFF....WEBP/s },
  { name: "PDF", signature: /^%PDF/ },
  { name: "PNG", signature: /^\x89PNG/ },
];

export const COMPRESSED_WAV: FileFormat = { name: "WAV", ffmpeg: "wav", sox: "wav" };

/** The ending of an audio file's name. It serves to find files; their format is told by their content. */
export const AUDIO_ENDING =
  /\.(wav|flac|mp3|og[ag]|opus|spx|webm|mka|m4a|mp4|aac|amr|awb|3g[pa]|aif[fc]?|caf|au|sph|w64|wv|wma)$/i;

/** Audio that Earshot does not decode itself. Whoever has the whole file can hand it to a converter. */
export class ForeignFormatError extends AudioError {
  constructor(
    /** Such as "this is FLAC, not WAV". */
    readonly finding: string,
    readonly format: FileFormat,
  ) {
    super(`${finding}. Convert it, for example with: ffmpeg -i FILE out.wav`);
  }
}

/** The format of a file by signs that raw audio does not show: a magic number, or a chain of frames. */
export function formatOf(bytes: Buffer): FileFormat | undefined {
  const head = bytes.toString("latin1", 0, 16);
  const framed = framedFormat(bytes);
  return FORMATS.find(({ name, signature }) => name === framed || signature?.test(head));
}

/** The error for a file that is not WAV, which says what it is instead. */
export function notWavError(bytes: Buffer): AudioError {
  if (bytes.length === 0) return new AudioError("no audio: it is empty");
  const format = formatOf(bytes);
  if (format?.ffmpeg || format?.sox) return new ForeignFormatError(`this is ${format.name}, not WAV`, format);
  const isText = /^[\s\P{Cc}]+$/u.test(bytes.toString("utf8", 0, 200));
  const name = format?.name ?? (isText ? "text" : undefined);
  return new AudioError(
    name
      ? `this is ${name}, not WAV or other audio`
      : "this is raw data or an unknown format, not WAV. Convert it, for example with: ffmpeg -i FILE out.wav",
  );
}
