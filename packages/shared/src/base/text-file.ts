import { readFileSync } from "node:fs";
import { causeOf, errorCode, type Fault } from "./errors.js";

/** Windows-1252 from 0x80 to 0x9f. Some Node releases decode that range as Latin-1. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

const UTF_8_OR_HIGH_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Decodes UTF-8, UTF-16 or Windows-1252 text, and normalises line ends, special spaces and typographic quotes. */
export function decodeText(bytes: Buffer): string {
  return straightenQuotes(decodeKeepingQuotes(bytes));
}

export function straightenQuotes(text: string): string {
  return text.replace(/[‘’]/g, "'").replace(/[“”]/g, '"');
}

/** For YAML, where a typographic quote within a quoted string is text, and a straight one would end it. */
export function decodeKeepingQuotes(bytes: Buffer): string {
  return decodeCharacters(bytes)
    .replace(/[\u200b\ufeff]/g, "")
    .replace(/\r\n?/g, "\n")
    .replace(/[\u00a0\u202f]/g, " ")
    .normalize("NFC");
}

function decodeCharacters(bytes: Buffer): string {
  const firstZero = bytes.indexOf(0);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  if (firstZero >= 0) return new TextDecoder(firstZero % 2 ? "utf-16le" : "utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // A file saved by two editors can mix encodings. Read valid UTF-8 sequences as UTF-8, and the rest as Windows-1252.
    return bytes.toString("latin1").replace(UTF_8_OR_HIGH_BYTE, (run) => {
      return run.length > 1 ? Buffer.from(run, "latin1").toString() : (WINDOWS_1252[run.charCodeAt(0) - 0x80] ?? run);
    });
  }
}

/** Reads a text file, or returns undefined if it is missing. Any other failure is added to `faults`. */
export function readOptionalText(file: string, faults: Fault[], decode = decodeText): string | undefined {
  try {
    return decode(readFileSync(file));
  } catch (error) {
    if (errorCode(error) !== "ENOENT") {
      faults.push({ file, cause: `cannot be read: ${causeOf(error)}`, fix: "Make it a text file that you may read" });
    }
    return undefined;
  }
}

export interface Line {
  file: string;
  line: number;
  column: number;
  text: string;
}

/** The trimmed lines of a profile file, without blank lines and comments. */
export function contentLines(file: string, text: string, commentLine = /^\s*[#;]/): Line[] {
  return text
    .split("\n")
    .map((raw) => (commentLine.test(raw) ? "" : raw))
    .map((raw, index) => ({ file, line: index + 1, column: raw.search(/\S/) + 1, text: withoutComment(raw).trim() }))
    .filter((line) => line.text !== "");
}

function withoutComment(line: string): string {
  const comment = line.search(/\s#(\s|$)/);
  return comment < 0 ? line : line.slice(0, comment);
}
