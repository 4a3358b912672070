import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { clipFile } from "./audio.js";
import { folderWith } from "./processes.js";

/** The path of a clip that ffmpeg has saved in the format of the name's ending. */
export function recorded(name: string, flags = "", source = clipFile("time")): string {
  const file = join(folderWith(), name);
  execFileSync("ffmpeg", ["-v", "error", "-i", source, ...flags.split(" ").filter(Boolean), file]);
  return file;
}
