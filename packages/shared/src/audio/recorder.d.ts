declare module "node-record-lpcm16" {
  import type { ChildProcessWithoutNullStreams } from "node:child_process";

  interface Options {
    recorder: string;
    sampleRate: number;
    audioType: "raw";
    device?: string;
  }

  const recorder: { record(options: Options): { process: ChildProcessWithoutNullStreams } };
  export default recorder;
}
