import { createHash } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";

/** Hashes a file in pieces, because a model can be larger than the free memory. */
export function sha256OfFile(file: string): string {
  const [hash, piece, descriptor] = [createHash("sha256"), Buffer.alloc(1 << 20), openSync(file, "r")];
  try {
    for (let length = readSync(descriptor, piece); length > 0; length = readSync(descriptor, piece))
      hash.update(piece.subarray(0, length));
    return hash.digest("hex");
  } finally {
    closeSync(descriptor);
  }
}
