import { parentPort, workerData } from "node:worker_threads";

// Flite is a command-line program, built for WASI. This is the little of a system that it needs: its arguments, and one
// file to write, which is kept in memory. Node's own WASI would put the audio on disk.

export interface FliteJob {
  module: WebAssembly.Module;
  args: string[];
}

export interface FliteResult {
  wav: Uint8Array;
  printed: string;
}

const [STDOUT, FOLDER, FILE] = [1, 3, 4];
const [SUCCESS, BAD_DESCRIPTOR] = [0, 8];

const { module, args } = workerData as FliteJob;
const encoded = ["flite", ...args, "-o", "/speech.wav"].map((arg) => Buffer.from(`${arg}\0`));
const written: Buffer[] = [];
let printed = "";
const memory = (): Buffer => Buffer.from((instance.exports.memory as WebAssembly.Memory).buffer);

/** Writes 32-bit numbers, each at its address. */
function give(...values: [address: number, value: number][]): number {
  for (const [address, value] of values) memory().writeUInt32LE(value, address);
  return SUCCESS;
}

const system = {
  args_sizes_get: (count: number, bytes: number) =>
    give([count, encoded.length], [bytes, Buffer.concat(encoded).length]),
  args_get(addresses: number, start: number): number {
    let at = start;
    for (const [index, arg] of encoded.entries()) {
      give([addresses + 4 * index, at]);
      at += arg.copy(memory(), at);
    }
    return SUCCESS;
  },
  fd_prestat_get: (file: number, address: number) =>
    file === FOLDER ? give([address, 0], [address + 4, 1]) : BAD_DESCRIPTOR,
  fd_prestat_dir_name(_file: number, address: number): number {
    memory().write("/", address);
    return SUCCESS;
  },
  path_open: (...call: number[]) => give([call[8], FILE]),
  fd_write(file: number, parts: number, count: number, result: number): number {
    const chunks = Array.from({ length: count }, (_, index) => {
      const [start, length] = [0, 4].map((field) => memory().readUInt32LE(parts + 8 * index + field));
      return memory().subarray(start, start + length);
    });
    const bytes = Buffer.concat(chunks);
    if (file === FILE) written.push(bytes);
    if (file === STDOUT) printed += bytes;
    return give([result, bytes.length]);
  },
  proc_exit(status: number): never {
    throw new Error(`Flite ended with status ${status}`);
  },
};
const unneeded = Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, () => SUCCESS]));
const instance = new WebAssembly.Instance(module, { wasi_snapshot_preview1: { ...unneeded, ...system } });
(instance.exports._start as () => void)();
parentPort?.postMessage({ wav: Buffer.concat(written), printed } satisfies FliteResult);
