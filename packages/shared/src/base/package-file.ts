import { fileURLToPath } from "node:url";

/** The path of a file in the installed package. This module is equally deep in packages/ and dist/, so both work. */
export function packageFile(relativePath: string): string {
  return fileURLToPath(new URL(`../../../../${relativePath}`, import.meta.url));
}
