import loadSpeex from "@echogarden/speex-resampler-wasm/simd";

const speex = await loadSpeex();

/** Speex's quality, from 0 to 10. From 5 up, aliasing is attenuated by 100 dB. */
const QUALITY = 5;
const BLOCK = 4096;
const [lengths, input, output] = [8, 4 * BLOCK, 4 * BLOCK].map((bytes) => speex._malloc(bytes));

const abandoned = new FinalizationRegistry((state: number) => speex._speex_resampler_destroy(state));

/** A windowed-sinc resampler for one stream. The filter's delay is compensated, so output and input line up in time. */
export class Resampler {
  private readonly state: number;
  private taken = 0;
  private given = 0;

  constructor(
    private readonly fromRate: number,
    private readonly toRate: number,
  ) {
    this.state = speex._speex_resampler_init(1, fromRate, toRate, QUALITY, 0);
    speex._speex_resampler_skip_zeros(this.state);
    abandoned.register(this, this.state);
  }

  push(samples: Float32Array): Float32Array {
    const result = new Float32Array(Math.ceil((samples.length * this.toRate) / this.fromRate) + 16);
    let length = 0;
    for (let offset = 0; offset < samples.length; ) {
      const block = samples.subarray(
        offset,
        offset + Math.floor((BLOCK - 16) * Math.min(1, this.fromRate / this.toRate)),
      );
      speex.HEAPF32.set(block, input / 4);
      speex.HEAPU32.set([block.length, BLOCK], lengths / 4);
      speex._speex_resampler_process_float(this.state, 0, input, lengths, output, lengths + 4);
      const [used, made] = speex.HEAPU32.subarray(lengths / 4, lengths / 4 + 2);
      result.set(speex.HEAPF32.subarray(output / 4, output / 4 + made), length);
      offset += used;
      length += made;
    }
    this.taken += samples.length;
    this.given += length;
    return result.subarray(0, length);
  }

  /** Returns the samples that are still in the filter at the end of the stream. */
  end(): Float32Array {
    const owed = Math.round((this.taken * this.toRate) / this.fromRate) - this.given;
    return this.push(new Float32Array(Math.ceil(this.fromRate / 20))).subarray(0, Math.max(0, owed));
  }
}
