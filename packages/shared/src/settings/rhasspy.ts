import { basename, join } from "node:path";
import type { Fault } from "../base/errors.js";
import { decodeKeepingQuotes, readOptionalText } from "../base/text-file.js";
import { languageFor } from "../language/language.js";
import { isRhasspyLanguage, isWhisperLanguage } from "../language/language-codes.js";
import type { Assignment } from "./profile-yml.js";

/**
 * The language of a Rhasspy profile, unless `isLanguageSet`. Its profile.json names that only if it differs from the
 * folder's name. The other settings there are for Rhasspy's own services, and get one notice.
 */
export function rhasspyLanguage(directory: string, isLanguageSet: boolean, notices: Fault[]): Assignment[] {
  const file = join(directory, "profile.json");
  const text = readOptionalText(file, notices, decodeKeepingQuotes);
  if (text === undefined) return [];
  const { language, ...others } = objectIn(text);
  const code = typeof language === "string" ? language : basename(directory);
  const isLanguage = typeof language === "string" ? isWhisperLanguage(code) : isRhasspyLanguage(code);
  const isTaken = !isLanguageSet && (isLanguage || languageFor(code).model !== undefined);
  const unread = [...(isTaken || language === undefined ? [] : ["language"]), ...Object.keys(others)];
  const rest = unread.length > 0 ? ` (${unread.join(", ")})` : "";
  notices.push({
    file,
    cause: `Rhasspy's settings are not read${rest}${isTaken ? `, except for the language "${code}"` : ""}`,
    fix: "Put language.code and what else you need into profile.yml, as docs/settings.md shows, and remove this file",
  });
  return isTaken ? [{ key: "language.code", value: code, file }] : [];
}

/** Rhasspy also allows comments in its JSON, so the language is looked for even in a text that does not parse. */
function objectIn(text: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return { language: /^(?: {0,4}|\t)"language":\s*"([\w-]+)"/m.exec(text)?.[1] };
  }
}
