import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import { baseLanguage } from "./language-files.js";

export interface NumberLibrary {
  cardinal(value: number, options?: object): string;
  ordinal(value: number): string;
}

/** The locale for a code without a region, where n2words has several or names the language differently. */
const USUAL: Record<string, string> = { en: "en-US", fr: "fr-FR", zh: "zh-Hans-CN", no: "nb-NO", tl: "fil-PH" };

/**
 * Numbers in words from n2words, if it has the language. Its script bundles are used, because they can be loaded one at
 * a time and synchronously, which its ES modules cannot on Node.js 20.
 */
export function numberLibraryFor(code: string): NumberLibrary | undefined {
  const folder = join(dirname(createRequire(import.meta.url).resolve("n2words/package.json")), "dist");
  const base = baseLanguage(code);
  const files = readdirSync(folder).filter((name) => name.endsWith(".umd.js"));
  const file = files.find((name) => name.startsWith(USUAL[base] ?? `${base}-`));
  if (!file) return undefined;
  const exports = { ordinal: {} } as Record<string, NumberLibrary["cardinal"]> & {
    ordinal: Record<string, NumberLibrary["ordinal"]>;
  };
  compileFunction(readFileSync(join(folder, file), "utf8"), ["exports", "module"])(exports, {});
  const key = file.replace(".umd.js", "").replaceAll("-", "");
  return { cardinal: exports[key], ordinal: exports.ordinal[key] };
}
