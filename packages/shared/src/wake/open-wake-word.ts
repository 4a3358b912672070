import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { FRAME_SAMPLES } from "../audio/pcm.js";
import { causeOf, EarshotError, type Fault, ModelError, ProfileError } from "../base/errors.js";
import { loadNetwork } from "../models/runtime.js";
import type { Profile } from "../settings/profile.js";
import type { VadFrame } from "../vad/voice-activity.js";
import type { Detection, WakeDetector } from "./wake-detector.js";

const RELEASE = "https://github.com/dscripka/openWakeWord/releases/tag/v0.5.1";

const STEP_FRAMES = 8;
/** The spectrogram's window needs this many frames before those of a step. */
const OVERLAP_FRAMES = 3;
const [MEL_BINS, MEL_WINDOW, EMBEDDING_SIZE, EMBEDDING_WINDOW] = [32, 76, 96, 16];
/** Steps to ignore after a detection, because the score stays high while the phrase is in the model's window. */
const QUIET_STEPS = 20;
/** The assumed number of frames between the end of the phrase and its detection. */
const DELAY_FRAMES = 10;

type Network = (input: Float32Array, shape: number[]) => Promise<Float32Array>;

/** An openWakeWord model: audio to spectrogram to embeddings to the phrase's score. */
export class OpenWakeWord implements WakeDetector {
  private readonly audio = new Float32Array((OVERLAP_FRAMES + STEP_FRAMES) * FRAME_SAMPLES);
  private readonly mels = new Float32Array(MEL_WINDOW * MEL_BINS).fill(1);
  private readonly embeddings = new Float32Array(EMBEDDING_WINDOW * EMBEDDING_SIZE);
  private frames = 0;
  private quietSteps = 0;

  constructor(
    private readonly keyword: string,
    public sensitivity: number,
    private readonly networks: Record<"spectrogram" | "embedding" | "phrase", Network>,
  ) {}

  async push(frame: VadFrame): Promise<Detection | undefined> {
    const confidence = await this.score(frame);
    const threshold = Math.min(0.99, Math.max(0.01, 1 - this.sensitivity));
    if (confidence === undefined || this.quietSteps-- > 0 || confidence < threshold) return undefined;
    this.quietSteps = QUIET_STEPS;
    return { keyword: this.keyword, confidence, framesSince: DELAY_FRAMES, followsPause: true };
  }

  /** Returns the phrase's score once every STEP_FRAMES frames, and undefined in between. */
  async score({ samples }: VadFrame): Promise<number | undefined> {
    append(this.audio, samples);
    if (++this.frames % STEP_FRAMES !== 0) return undefined;
    const { spectrogram, embedding, phrase } = this.networks;
    append(
      this.mels,
      (await spectrogram(this.audio, [1, this.audio.length])).map((value) => value / 10 + 2),
    );
    const latest = await embedding(this.mels, [1, MEL_WINDOW, MEL_BINS, 1]);
    for (let copy = 0; copy < (this.frames === STEP_FRAMES ? EMBEDDING_WINDOW : 1); copy++)
      append(this.embeddings, latest);
    return (await phrase(this.embeddings, [1, EMBEDDING_WINDOW, EMBEDDING_SIZE]))[0];
  }

  end(): undefined {
    return undefined;
  }
}

function append(window: Float32Array, values: ArrayLike<number>): void {
  window.copyWithin(0, values.length).set(values, window.length - values.length);
}

/** Loads `wake-word.model` and the two feature models beside it. Returns a factory for detectors that share them. */
export async function loadOpenWakeWord({ directory, settings }: Profile, faults: Fault[]): Promise<() => OpenWakeWord> {
  if (faults.length > 0) throw new ProfileError(faults);
  const model = resolve(directory, settings["wake-word.model"] ?? "");
  if (!model.endsWith(".onnx")) {
    throw new ModelError(
      `${model} is not an openWakeWord .onnx model. Use one from ${RELEASE}, or type a phrase with --wake-word.`,
    );
  }
  const files = [...["melspectrogram.onnx", "embedding_model.onnx"].map((name) => join(dirname(model), name)), model];
  const missing = files.filter((file) => !existsSync(file));
  if (missing.length > 0)
    throw new ModelError(`The wake word model needs ${missing.join(" and ")}. Get the files from ${RELEASE}.`);
  const [spectrogram, embedding, phrase] = await Promise.all(files.map(loadPart));
  return () => new OpenWakeWord(model, settings["wake-word.sensitivity"], { spectrogram, embedding, phrase });
}

async function loadPart(file: string): Promise<Network> {
  const refuse = (error: unknown): never => {
    if (error instanceof EarshotError) throw error;
    throw new ModelError(`${file} is not a usable openWakeWord model: ${causeOf(error).split("\n")[0]}`);
  };
  const network = await loadNetwork(readFileSync(file), 1, { isOptimised: false }).catch(refuse);
  return async (data, dims) =>
    Object.values(await network({ [network.firstInput]: { data, dims } }).catch(refuse))[0].data;
}
