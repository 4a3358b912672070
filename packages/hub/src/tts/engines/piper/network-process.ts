// The process that runs a voice's network. ONNX Runtime blocks its thread, and a fault in it would end the hub.
import { availableParallelism } from "node:os";
import { toSample } from "#shared/audio/pcm";
import { causeOf } from "#shared/base/errors";
import { type Inputs, loadNetwork, type Network } from "#shared/models/runtime";

export type Reply = { samples: Int16Array } | { error: string };

const MOST_THREADS = 4;
/** Each sentence is scaled to this peak, which leaves room for resampling. */
const PEAK = 0.9 * 32767;
/** Near silence is not scaled up into noise. */
const LEAST_PEAK = 0.05;

let loaded: Promise<Network> | undefined;

async function synthesize(inputs: Inputs): Promise<Reply> {
  try {
    loaded ??= loadNetwork(process.argv[2], Math.min(MOST_THREADS, availableParallelism()), { isOptimised: false });
    const [{ data }] = Object.values(await (await loaded)(inputs));
    const gain = PEAK / data.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), LEAST_PEAK);
    return { samples: new Int16Array(data.map((sample) => toSample(sample * gain))) };
  } catch (error) {
    return { error: causeOf(error).split("\n")[0] };
  }
}

// Sending fails only if the parent has gone, and then this process ends too.
process.on("message", async (inputs: Inputs) => process.send?.(await synthesize(inputs), () => {}));
