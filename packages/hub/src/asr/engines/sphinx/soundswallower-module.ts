import { readFileSync } from "node:fs";
import createModule, { type Decoder as PublicDecoder } from "soundswallower";
import { packageFile } from "#shared/base/package-file";
import type { ModelFiles } from "#shared/sphinx/model-files";

// Access to SoundSwallower's private internals, which is why its release is pinned.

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

/** Loads the WebAssembly module, once for each thread. */
export function loadSoundSwallower(): Promise<Internals> {
  if (loading) return loading;
  const listeners = process.listeners("uncaughtException");
  loading = createModule() as Promise<Internals>;
  // Remove the module's uncaughtException listener, which rethrows every error from a line of 50,000 characters.
  for (const added of process.listeners("uncaughtException"))
    if (!listeners.includes(added)) process.off("uncaughtException", added);
  return loading;
}

/** A decoder without words or grammar. `options` win over those that the model was trained with. */
export async function createDecoder(
  wasm: Internals,
  model: ModelFiles,
  options: ModelFiles["features"],
): Promise<Decoder> {
  const decoder = new wasm.Decoder({ hmm: model.directory, loglevel: "FATAL", fsgusealtpron: false, bestpath: false });
  decoder.set_config("mdef", model.definition);
  // Reading the whole dictionary would take most of the start-up time.
  decoder.unset_config("dict");
  const configure = async (): Promise<void> => {
    for (const [key, value] of Object.entries({ ...model.features, ...options })) {
      if (decoder.has_config(key)) decoder.set_config(key, typeof value === "boolean" ? Number(value) : value);
    }
  };
  // Replace init_featparams, which reads feat_params.json. Only SoundSwallower's bundled models have that file.
  await Object.assign(decoder, { init_featparams: configure }).initialize();
  return decoder as Decoder;
}

/** Gives one frame its scores, either by writing them or by letting the decoder compute them. */
type Fill = (frame: number, scores: () => Int16Array, compute: () => void) => void;

/**
 * Runs a decode with `fill` in the place of the decoder's own scorer, which has no SIMD and takes three quarters
 * of its time. The decoder calls its scorer through a function table, so one entry of that table is swapped.
 */
export function withScoring<T>(wasm: Internals, decoder: Decoder, fill: Fill, decode: () => T): T {
  const table = Object.values(wasm.asm).find((value) => value instanceof WebAssembly.Table) as WebAssembly.Table;
  const entry = scorerEntry(wasm, decoder);
  const original = table.get(entry);
  const target = (...args: number[]): 0 => {
    // The arguments of `frame_eval` in SoundSwallower's acmod.h.
    const [, scores, , , , frame] = args;
    fill(
      frame,
      () => wasm.HEAP16.subarray(scores / 2),
      () => original(...args),
    );
    return 0;
  };
  relayModule ??= new WebAssembly.Module(readFileSync(packageFile("dist/relay.wasm")));
  table.set(entry, new WebAssembly.Instance(relayModule, { relay: { target } }).exports.relay);
  try {
    return decode();
  } finally {
    table.set(entry, original);
  }
}

/**
 * Finds the table index of `frame_eval`. One field of the C acoustic model points to the scorer's vtable, which begins
 * with the scorer's name and then that function.
 */
function scorerEntry({ HEAPU8: bytes, HEAPU32: words }: Internals, decoder: Decoder): number {
  for (const field of words.subarray(decoder.cacmod / 4, decoder.cacmod / 4 + 16)) {
    const methods = words[field / 4] / 4;
    const name = words[methods] ?? 0;
    if (/^(ptm|ms|s2_semi)\0/.test(String.fromCharCode(...bytes.subarray(name, name + 8)))) return words[methods + 1];
  }
  throw new Error("SoundSwallower's scorer is not where the pinned release keeps it");
}
