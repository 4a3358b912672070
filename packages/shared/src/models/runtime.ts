import { createRequire } from "node:module";
import { causeOf, ModelError } from "../base/errors.js";

export interface Tensor<Data = Float32Array> {
  data: Data;
  dims: readonly number[];
}

export type Inputs = Record<string, Tensor<Float32Array | Int32Array>>;

/** Runs a network. It blocks the thread meanwhile. */
export interface Network {
  (inputs: Inputs): Promise<Record<string, Tensor>>;
  firstInput: string;
}

/** The part of ONNX Runtime that is used here. The pinned release comes without its types. */
interface Runtime {
  Tensor: new (data: Float32Array | Int32Array, dims: readonly number[]) => object;
  InferenceSession: {
    create(
      model: string | Uint8Array,
      options: object,
    ): Promise<{ inputNames: string[]; run(inputs: object): Promise<Record<string, Tensor>> }>;
  };
}

const PLATFORMS = /^(linux|darwin|win32)-(x64|arm64)$/;

/** Why neural networks cannot run on this machine, if they cannot. */
export function runtimeObstacle(): string | undefined {
  const platform = `${process.platform}-${process.arch}`;
  if (PLATFORMS.test(platform)) return undefined;
  return `ONNX Runtime has no build for ${platform}. Install a 64-bit system`;
}

/**
 * Release 1.17.0 is pinned because it is the last that has no install script. Later ones download GPU libraries.
 * It can serve only one thread of a process.
 */
function loadRuntime(): Runtime {
  try {
    return createRequire(import.meta.url)("onnxruntime-node");
  } catch (error) {
    const cause = `ONNX Runtime does not load: ${causeOf(error).split("\n")[0]}. Install Earshot again`;
    throw new ModelError(`${runtimeObstacle() ?? cause}.`);
  }
}

/** `model` is an ONNX file or its bytes. The graphs that Earshot writes are already optimised. */
export async function loadNetwork(
  model: string | Uint8Array,
  threads: number,
  { isOptimised = true } = {},
): Promise<Network> {
  const { InferenceSession, Tensor } = loadRuntime();
  const session = await InferenceSession.create(model, {
    intraOpNumThreads: threads,
    interOpNumThreads: 1,
    graphOptimizationLevel: isOptimised ? "basic" : "all",
    // Each new length of input would keep a memory plan of its own.
    enableMemPattern: false,
    // An arena keeps the memory that loading needed for good.
    enableCpuMemArena: false,
    logSeverityLevel: 4,
  });
  const run = (inputs: Inputs): Promise<Record<string, Tensor>> => {
    const tensors = Object.entries(inputs).map(([name, { data, dims }]) => [name, new Tensor(data, dims)]);
    return session.run(Object.fromEntries(tensors));
  };
  return Object.assign(run, { firstInput: session.inputNames[0] });
}
