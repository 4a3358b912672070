import type { DenoiseState, Rnnoise } from "@shiguredo/rnnoise-wasm";
import { FRAME_SAMPLES, Framer, SAMPLE_RATE, toSample } from "#shared/audio/pcm";
import { Resampler } from "#shared/audio/resampler";

const RNNOISE_RATE = 48_000;
const RNNOISE_FRAME = 480;
/** RNNoise gives each frame back this many frames later. */
const LAG_FRAMES = 2;

let loading: Promise<Rnnoise> | undefined;

/** Loads RNNoise on first use, because its code and weights take 5 MB. */
export function loadRnnoise(): Promise<Rnnoise> {
  loading ??= import("@shiguredo/rnnoise-wasm").then(async ({ Rnnoise }) => {
    // The package refuses to load outside a browser or web worker, though it needs neither. Pretend to be a worker.
    Reflect.set(globalThis, "WorkerGlobalScope", {});
    return Rnnoise.load().finally(() => Reflect.deleteProperty(globalThis, "WorkerGlobalScope"));
  });
  return loading;
}

/** RNNoise on one stream of frames. The output is in step with the input, but its last few frames come later. */
export class Denoiser {
  framesTaken = 0;
  private framesCleaned = 0;
  private readonly state: DenoiseState;
  private readonly up = new Resampler(SAMPLE_RATE, RNNOISE_RATE);
  private readonly down = new Resampler(RNNOISE_RATE, SAMPLE_RATE);
  private readonly framer = new Framer(FRAME_SAMPLES);
  private pending = new Float32Array(0);

  constructor(rnnoise: Rnnoise) {
    this.state = rnnoise.createDenoiseState();
  }

  *push(frame: Int16Array): Generator<Int16Array> {
    this.framesTaken++;
    const upsampled = this.up.push(Float32Array.from(frame));
    let wide = new Float32Array(this.pending.length + upsampled.length);
    wide.set(this.pending);
    wide.set(upsampled, this.pending.length);
    for (; wide.length >= RNNOISE_FRAME; wide = wide.subarray(RNNOISE_FRAME)) {
      const block = wide.subarray(0, RNNOISE_FRAME);
      this.state.processFrame(block);
      if (++this.framesCleaned <= LAG_FRAMES) continue;
      yield* this.framer.push(Int16Array.from(this.down.push(block), toSample));
    }
    this.pending = wide;
  }

  close(): void {
    this.state.destroy();
  }
}
