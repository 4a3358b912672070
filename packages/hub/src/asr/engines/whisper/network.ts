import { setImmediate as turn } from "node:timers/promises";
import { FRAME_SAMPLES } from "#shared/audio/pcm";
import type { Precision } from "#shared/models/dense-layer";
import { type Inputs, loadNetwork, type Network, type Tensor } from "#shared/models/runtime";
import type { Safetensors } from "#shared/models/safetensors";
import type { Training } from "./adapter.js";
import {
  layerNames,
  openWeights,
  readConfig,
  TOKEN_EMBEDDINGS,
  type WhisperConfig,
  type WhisperModel,
} from "./checkpoint.js";
import { convertedGraphs } from "./conversion.js";

/** The encoder gives one row for so many samples. */
export const POSITION_SAMPLES = 2 * FRAME_SAMPLES;

/** A token that the decoder has read. Tokens form a tree, in which each follows its parent. */
export interface TokenNode {
  token: number;
  parent?: TokenNode;
}

/** What the decoder expects after a token. */
export interface Prediction {
  logits: Float32Array;
  /** How much it attends to each position of the audio meanwhile. */
  attention: Float32Array;
}

/** Whisper's encoder and decoder. */
export class WhisperNetwork {
  private readonly audioPositions: Float32Array;
  private readonly textPositions: Float32Array;

  private constructor(
    readonly config: WhisperConfig,
    readonly training: Training,
    private readonly weights: Safetensors,
    private readonly encoder: Network,
    readonly decoder: Network,
  ) {
    this.audioPositions = weights.read("model.encoder.embed_positions.weight");
    this.textPositions = weights.read("model.decoder.embed_positions.weight");
  }

  static async load(model: WhisperModel, threads: number, precision: Precision = "int8"): Promise<WhisperNetwork> {
    const config = readConfig(model);
    const { encoder, decoder } = await convertedGraphs(model, precision);
    const networks = [await loadNetwork(encoder, threads), await loadNetwork(decoder, threads)] as const;
    return new WhisperNetwork(config, model.adapter ? "adapted" : "stock", openWeights(model, config), ...networks);
  }

  /** The audio is a whole number of positions long. It may be shorter than the 30 s that Whisper was trained on. */
  encode(audio: Float32Array): Promise<Record<string, Tensor>> {
    const dims = [audio.length / POSITION_SAMPLES, this.config.d_model];
    const positions = { data: this.audioPositions.subarray(0, dims[0] * dims[1]), dims };
    return this.encoder({ audio: { data: audio, dims: [1, 1, audio.length] }, positions });
  }

  /** The embeddings stay in their file: few are ever needed, and they are a third of the model. */
  embed(token: number, position: number): Float32Array {
    const row = this.weights.read(TOKEN_EMBEDDINGS, token, 1);
    for (let at = 0; at < row.length; at++) row[at] += this.textPositions[position * row.length + at];
    return row;
  }
}

/** The decoder at work on one piece of audio. It remembers each token that it has read. */
export class Decoding {
  private readonly rowOf = new Map<TokenNode, number>();
  private past: Float32Array[];

  constructor(
    readonly network: WhisperNetwork,
    private readonly audio: Record<string, Tensor>,
    private readonly signal?: AbortSignal,
  ) {
    this.past = layerNames("past", network.config).map(() => new Float32Array(0));
  }

  /** Reads these tokens, and any of their ancestors that are new, in one pass. */
  async predict(wanted: readonly TokenNode[]): Promise<Prediction[]> {
    // A pass blocks the thread. New audio and wake word checks get their turn between passes.
    await turn(undefined, { signal: this.signal });
    const { network, rowOf } = this;
    const { config } = network;
    const known = rowOf.size;
    const fresh = [...new Set(wanted.flatMap((node) => lineageOf(node).filter((each) => !rowOf.has(each))))];
    for (const node of fresh) rowOf.set(node, rowOf.size);
    const tokens = new Float32Array(fresh.length * config.d_model);
    const mask = new Float32Array(fresh.length * rowOf.size).fill(-1e9);
    for (const [row, node] of fresh.entries()) {
      const lineage = lineageOf(node);
      tokens.set(network.embed(node.token, lineage.length - 1), row * config.d_model);
      for (const ancestor of lineage) mask[row * rowOf.size + (rowOf.get(ancestor) ?? 0)] = 0;
    }
    const inputs: Inputs = {
      ...Object.fromEntries(layerNames("audio", config).map((name) => [name, this.audio[name]])),
      tokens: { data: tokens, dims: [fresh.length, config.d_model] },
      mask: { data: mask, dims: [fresh.length, rowOf.size] },
      wanted: { data: Int32Array.from(wanted, (node) => fresh.indexOf(node)), dims: [wanted.length] },
    };
    for (const [index, name] of layerNames("past", config).entries())
      inputs[name] = { data: this.past[index].subarray(0, known * config.d_model), dims: [known, config.d_model] };
    const added = layerNames("new", config);
    const outputs = await network.decoder(inputs);
    this.past = this.past.map((rows, index) => appended(rows, known * config.d_model, outputs[added[index]].data));
    const rowIn = ({ data, dims }: Tensor, row: number): Float32Array =>
      data.subarray(row * dims[1], (row + 1) * dims[1]);
    return wanted.map((_, row) => ({ logits: rowIn(outputs.logits, row), attention: rowIn(outputs.alignment, row) }));
  }
}

/** Some tokens in a row. The last one stands for them all. */
export function chainOf([first, ...rest]: readonly number[]): TokenNode {
  return rest.reduce((parent: TokenNode, token) => ({ token, parent }), { token: first });
}

function lineageOf(node: TokenNode): TokenNode[] {
  const lineage: TokenNode[] = [];
  for (let each: TokenNode | undefined = node; each; each = each.parent) lineage.push(each);
  return lineage.reverse();
}

function appended(buffer: Float32Array, used: number, more: Float32Array): Float32Array {
  const grown = used + more.length > buffer.length ? new Float32Array(2 * (used + more.length)) : buffer;
  if (grown !== buffer) grown.set(buffer.subarray(0, used));
  grown.set(more, used);
  return grown;
}
