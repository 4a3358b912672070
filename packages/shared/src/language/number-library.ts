import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import { localeOf, namesOf } from "./language-codes.js";

export interface NumberLibrary {
  cardinal(value: number, options?: object): string;
  ordinal(value: number): string;
}

/**
 * Numbers in words from n2words, if it has the language. Its script bundles are used, because they can be loaded one at
 * a time and synchronously, which its ES modules cannot on Node.js 20.
 */
export function numberLibraryFor(code: string): NumberLibrary | undefined {
  const folder = join(dirname(createRequire(import.meta.url).resolve("n2words/package.json")), "dist");
  const files = readdirSync(folder).filter((name) => name.endsWith(".umd.js"));
  // The code's own script counts, but not its region: a language has one way to say a number.
  const prefixes = namesOf(code).flatMap((name) =>
    [localeOf(code)?.script, localeOf(name)?.region, ""].map((part) => `${name}-${part}`),
  );
  const [file] = prefixes.flatMap((prefix) => files.filter((name) => name.startsWith(prefix)));
  if (!file) return undefined;
  const exports = { ordinal: {} } as Record<string, NumberLibrary["cardinal"]> & {
    ordinal: Record<string, NumberLibrary["ordinal"]>;
  };
  compileFunction(readFileSync(join(folder, file), "utf8"), ["exports", "module"])(exports, {});
  const key = file.replace(".umd.js", "").replaceAll("-", "");
  return { cardinal: exports[key], ordinal: exports.ordinal[key] };
}
