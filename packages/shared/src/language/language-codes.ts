// The many ways to name a language, such as "de", "de-DE", "pt_BR" and "iw".

import { readFileSync } from "node:fs";
import { load } from "js-yaml";
import { z } from "zod";
import { packageFile } from "../base/package-file.js";
import { numberData, type WordData } from "./word-data.js";

const codes = z.string().transform((text) => text.split(" "));
const shape = z.strictObject({
  whisper: codes,
  "stand-ins": z.record(z.string(), z.string()).transform((table) => new Map(Object.entries(table))),
  rhasspy: codes,
  numbers: z.record(z.string(), numberData).transform((table) => new Map(Object.entries(table))),
});

let loaded: z.infer<typeof shape> | undefined;

function facts(): z.infer<typeof shape> {
  loaded ??= shape.parse(load(readFileSync(packageFile("assets/languages.yml"), "utf8")));
  return loaded;
}

/** A code with its likeliest script and region filled in. Undefined if it does not have the form of a code. */
export function localeOf(code: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(code.replaceAll("_", "-")).maximize();
  } catch {
    return undefined;
  }
}

/** "en" for "en-US", and today's code for an old one, such as "he" for "iw". */
export function baseLanguage(code: string): string {
  const [base] = code.toLowerCase().split(/[-_]/);
  return localeOf(base)?.language ?? base;
}

/** The codes under which a model or library may know a language, the best first. */
export function namesOf(code: string): string[] {
  const base = baseLanguage(code);
  const standIn = facts()["stand-ins"].get(base);
  return standIn ? [base, standIn] : [base];
}

/** Whether the usual multilingual models know a language. This needs no download. */
export function isWhisperLanguage(code: string): boolean {
  return namesOf(code).some((name) => facts().whisper.includes(name));
}

export function isRhasspyLanguage(folderName: string): boolean {
  return facts().rhasspy.includes(baseLanguage(folderName)) && /^[a-z]{2}([-_][a-z]{2})?$/i.test(folderName);
}

/** The code for a language's name in English or in itself, such as "German" or "deutsch". */
export function codeOfName(name: string): string | undefined {
  const namesFor = (code: string): (string | undefined)[] =>
    ["en", code].map((locale) => new Intl.DisplayNames(locale, { type: "language" }).of(code)?.toLowerCase());
  return facts().whisper.find((code) => namesFor(code).includes(name.toLowerCase()));
}

/** How to say the numbers of a language that has no folder, where n2words needs help. */
export function numberDataFor(code: string): WordData["numbers"] | undefined {
  return namesOf(code).flatMap((name) => facts().numbers.get(name) ?? [])[0];
}
