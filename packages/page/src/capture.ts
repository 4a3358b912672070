// Runs on the browser's audio thread, whose globals TypeScript does not know.
declare const AudioWorkletProcessor: new () => { port: MessagePort };
declare function registerProcessor(name: string, processor: unknown): void;

registerProcessor(
  "capture",
  class extends AudioWorkletProcessor {
    process([[samples]]: Float32Array[][]): boolean {
      if (samples) this.port.postMessage(samples);
      return true;
    }
  },
);
