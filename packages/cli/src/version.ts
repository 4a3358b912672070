import { readFileSync } from "node:fs";
import { packageFile } from "#shared/package-file";

export const VERSION: string = JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version;
