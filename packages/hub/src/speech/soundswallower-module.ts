import { readFileSync } from "node:fs";
import createModule, { type Decoder as PublicDecoder } from "soundswallower";
import type { ScoredFrame } from "#shared/acoustic/scorer";
import { packageFile } from "#shared/package-file";

// This file holds all that depends on the inside of the pinned SoundSwallower release.

export type Decoder = PublicDecoder & { cdecoder: number; cacmod: number };

export type Internals = Awaited<ReturnType<typeof createModule>> & {
  asm: WebAssembly.Exports;
  HEAPU8: Uint8Array;
  HEAP16: Int16Array;
  HEAPU32: Uint32Array;
} & Record<
    | "_malloc"
    | "_free"
    | "_logmath_log"
    | "_fsg_set_states"
    | `_decoder_${"logmath" | "add_word" | "set_fsg"}`
    | `_fsg_model_${"init" | "word_add" | "trans_add" | "null_trans_add"}`,
    (...args: number[]) => number
  >;

let loading: Promise<Internals> | undefined;
let relayModule: WebAssembly.Module | undefined;

/** Each load adds a process-wide listener, so a thread loads it once. */
export function loadSoundSwallower(): Promise<Internals> {
  loading ??= createModule() as Promise<Internals>;
  return loading;
}

/**
 * Runs a decode with our scores in the place of the decoder's own, which have no SIMD and take three quarters
 * of its time. The decoder calls its scorer through a function table, so one entry of that table is swapped.
 */
export function withScores(
  wasm: Internals,
  decoder: Decoder,
  frames: readonly ScoredFrame[],
  decode: () => void,
): void {
  // The arguments of `frame_eval` in SoundSwallower's acmod.h.
  const target = (_model: number, out: number, _active: number, _count: number, _streams: number, frame: number): 0 => {
    wasm.HEAP16.set(frames[Math.min(frame, frames.length - 1)].misfits, out / 2);
    return 0;
  };
  relayModule ??= new WebAssembly.Module(readFileSync(packageFile("dist/relay.wasm")));
  const table = Object.values(wasm.asm).find((value) => value instanceof WebAssembly.Table) as WebAssembly.Table;
  const entry = scorerEntry(wasm, decoder);
  const original = table.get(entry);
  table.set(entry, new WebAssembly.Instance(relayModule, { relay: { target } }).exports.relay);
  try {
    decode();
  } finally {
    table.set(entry, original);
  }
}

/** One field of the acoustic model leads to the scorer's methods, which begin with its name and `frame_eval`. */
function scorerEntry({ HEAPU8: bytes, HEAPU32: words }: Internals, decoder: Decoder): number {
  for (const field of words.subarray(decoder.cacmod / 4, decoder.cacmod / 4 + 16)) {
    const methods = words[field / 4] / 4;
    const name = words[methods] ?? 0;
    if (String.fromCharCode(...bytes.subarray(name, name + 4)) === "ptm\0") return words[methods + 1];
  }
  throw new Error("SoundSwallower did not load the model as a phonetically tied mixture");
}
