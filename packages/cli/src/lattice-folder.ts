import { accessSync, constants, mkdirSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import type { Lattice } from "#hub/asr/nbest/lattice";
import { latticeToSlf } from "#hub/asr/nbest/slf";
import { causeOf, FileError } from "#shared/base/errors";

/** In letters of up to four bytes, this leaves room for a number and the ending within a file name's 255 bytes. */
const LONGEST_NAME = 60;

/** Writes the lattices of one run, each to a file of its own. */
export class LatticeFolder {
  /** In lower case, since some file systems ignore case. */
  private readonly taken = new Set<string>();

  constructor(private readonly folder: string) {
    try {
      mkdirSync(folder, { recursive: true });
      accessSync(folder, constants.W_OK);
    } catch (error) {
      throw new FileError(`Lattices cannot be written to ${folder}: ${causeOf(error)}.`);
    }
  }

  /** Names the file after the audio's, and returns its path. */
  write(lattice: Lattice, audioFile = "stdin"): string {
    const safe = parse(audioFile).name.replace(/^[.-]|[^\p{L}\p{M}\p{N}._-]/gu, "_");
    const stem = [...safe].slice(0, LONGEST_NAME).join("");
    let name = stem;
    for (let count = 2; this.taken.has(name.toLowerCase()); count++) name = `${stem}-${count}`;
    this.taken.add(name.toLowerCase());
    const file = join(this.folder, `${name}.slf`);
    try {
      writeFileSync(file, latticeToSlf(lattice, name));
    } catch (error) {
      throw new FileError(`The lattice ${file} cannot be written: ${causeOf(error)}.`);
    }
    return file;
  }
}
