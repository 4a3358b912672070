import { fileURLToPath } from "node:url";

/** The path of a file in the installed package. Sources and their builds lie equally deep, so it serves both. */
export function packageFile(relativePath: string): string {
  return fileURLToPath(new URL(`../../../../${relativePath}`, import.meta.url));
}
