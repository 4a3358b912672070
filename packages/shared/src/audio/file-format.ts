const SIGNATURES: [RegExp, string][] = [
  [/^fLaC/, "FLAC"],
  [/^OggS/, "Ogg"],
  [/^ID3/, "MP3"],
  [/^FORM....AIF/s, "AIFF"],
  [/^....ftyp/s, "MP4 or M4A"],
  [/^.E\xdf\xa3/s, "WebM or Matroska"],
  [/^#!AMR/, "AMR"],
  [/^\.snd/, "Sun AU"],
  [/^caff/, "Core Audio"],
  [/^NIST_1A/, "NIST Sphere"],
  [/^RIFX/, "big-endian WAV"],
  [/^RIFF....AVI /s, "AVI"],
  [/^RIFF....WEBP/s, "WebP"],
  [/^0&\xb2u/, "Windows Media"],
  [/^%PDF/, "PDF"],
  [/^\x89PNG/, "PNG"],
];

/** The format whose magic number the file starts with, if any. */
export function formatBySignature(bytes: Buffer): string | undefined {
  const head = bytes.toString("latin1", 0, 16);
  return SIGNATURES.find(([signature]) => signature.test(head))?.[1];
}

/** Names the format of a non-WAV file for an error message. It also uses weak signs that can occur in raw audio. */
export function likelyFormat(bytes: Buffer): string {
  const known = formatBySignature(bytes);
  if (known) return known;
  if (bytes[0] === 0xff && (bytes[1] & 0xf6) === 0xf0) return "AAC";
  if (bytes[0] === 0xff && (bytes[1] & 0xe6) === 0xe2) return "MP3";
  return /^[\s\P{Cc}]+$/u.test(bytes.toString("utf8", 0, 200)) ? "text" : "raw data without a header";
}
