import { createRequire } from "node:module";
import { causeOf, ModelError } from "../base/errors.js";

export interface Tensor<Data = Float32Array> {
  data: Data;
  dims: readonly number[];
}

export type Inputs = Record<string, Tensor<Float32Array | Int32Array | BigInt64Array>>;

/** Runs a network. The call blocks the thread, although it returns a promise. */
export interface Network {
  (inputs: Inputs): Promise<Record<string, Tensor>>;
  firstInput: string;
}

/** The part of ONNX Runtime that is used here. The pinned release comes without its types. */
interface Runtime {
  Tensor: new (data: Inputs[string]["data"], dims: readonly number[]) => object;
  InferenceSession: {
    create(
      model: string | Uint8Array,
      options: object,
    ): Promise<{ inputNames: string[]; run(inputs: object): Promise<Record<string, Tensor>> }>;
  };
}

const PLATFORMS = /^(linux|darwin|win32)-(x64|arm64)$/;

/** The reason why ONNX Runtime cannot run on this platform, or undefined if it can. */
export function runtimeObstacle(): string | undefined {
  const platform = `${process.platform}-${process.arch}`;
  if (PLATFORMS.test(platform)) return undefined;
  return `ONNX Runtime has no build for ${platform}. Install a 64-bit system`;
}

/**
 * Release 1.17.0 is pinned because it is the last without an install script. Later ones download GPU libraries.
 * Only one thread of a process can use it.
 */
function loadRuntime(): Runtime {
  try {
    return createRequire(import.meta.url)("onnxruntime-node");
  } catch (error) {
    const cause = `ONNX Runtime does not load: ${causeOf(error).split("\n")[0]}. Install Earshot again`;
    throw new ModelError(`${runtimeObstacle() ?? cause}.`);
  }
}

/** Loads a model from an ONNX file or its bytes. Pass `isOptimised: false` for a graph that Earshot did not build. */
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
    // Memory patterns would keep a separate allocation plan for each input length.
    enableMemPattern: false,
    // An arena would never release the memory that was used during loading.
    enableCpuMemArena: false,
    logSeverityLevel: 4,
  });
  const run = (inputs: Inputs): Promise<Record<string, Tensor>> => {
    const tensors = Object.entries(inputs).map(([name, { data, dims }]) => [name, new Tensor(data, dims)]);
    return session.run(Object.fromEntries(tensors));
  };
  return Object.assign(run, { firstInput: session.inputNames[0] });
}
