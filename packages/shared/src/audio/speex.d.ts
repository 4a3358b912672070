declare module "@echogarden/speex-resampler-wasm/simd" {
  type Call = (...args: number[]) => number;
  export default function load(): Promise<
    { HEAPF32: Float32Array; HEAPU32: Uint32Array } & Record<
      "_malloc" | "_free" | `_speex_resampler_${"init" | "destroy" | "skip_zeros" | "process_float"}`,
      Call
    >
  >;
}
