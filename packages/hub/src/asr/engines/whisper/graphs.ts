import { type Dense, DenseLayers, type Precision } from "#shared/models/dense-layer";
import { OnnxGraph } from "#shared/models/onnx-graph";
import type { Weights } from "./adapter.js";
import { layerNames, TOKEN_EMBEDDINGS, type WhisperConfig } from "./checkpoint.js";
import { logMel } from "./log-mel.js";

/**
 * Builds the ONNX encoder. Inputs: `audio` and the embeddings of its `positions`. Outputs: the cross-attention keys and
 * values for each decoder layer.
 */
export function encoderGraph(weights: Weights, config: WhisperConfig, precision: Precision): Uint8Array {
  const blocks = new Blocks(weights, config.d_model, config.encoder_attention_heads, precision);
  const { graph } = blocks;
  const features = logMel(graph, graph.input("audio"), config.num_mel_bins);
  const frames = blocks.convolve(blocks.convolve(features, "encoder.conv1", 1), "encoder.conv2", 2);
  const rows = graph.op("Transpose", [graph.op("Squeeze", [frames, graph.integers(0)])], { perm: [1, 0] });
  let state = graph.op("Add", [rows, graph.input("positions")]);
  for (let layer = 0; layer < config.encoder_layers; layer++) {
    const name = `encoder.layers.${layer}`;
    const normal = blocks.normalise(state, `${name}.self_attn_layer_norm`);
    const memory = blocks.byHead(blocks.keysAndValues(normal, `${name}.self_attn`));
    state = graph.op("Add", [state, blocks.attend(normal, memory, `${name}.self_attn`).result]);
    state = blocks.feedForward(state, name);
  }
  const encoded = blocks.normalise(state, "encoder.layer_norm");
  const names = layerNames("audio", config);
  for (let layer = 0; layer < config.decoder_layers; layer++) {
    const memory = blocks.byHead(blocks.keysAndValues(encoded, `decoder.layers.${layer}.encoder_attn`));
    for (const [index, value] of memory.entries()) graph.output(names[2 * layer + index], value);
  }
  graph.output("features", features);
  graph.output("encoded", encoded);
  return graph.toBytes();
}

/**
 * Builds the ONNX decoder. It takes embedded `tokens`, and gives `logits` and `alignment` for the `wanted` ones. `mask`
 * says which past and new tokens each one attends to, so all branches of a search share one KV cache.
 */
export function decoderGraph(weights: Weights, config: WhisperConfig, precision: Precision): Uint8Array {
  const blocks = new Blocks(weights, config.d_model, config.decoder_attention_heads, precision);
  const { graph } = blocks;
  const [audio, past] = (["audio", "past"] as const).map((kind) =>
    layerNames(kind, config).map((name) => graph.input(name)),
  );
  const [added, mask, wanted] = [layerNames("new", config), graph.input("mask"), graph.input("wanted", "Int32Array")];
  const alignments: string[] = [];
  let state = graph.input("tokens");
  for (let layer = 0; layer < config.decoder_layers; layer++) {
    const name = `decoder.layers.${layer}`;
    const normal = blocks.normalise(state, `${name}.self_attn_layer_norm`);
    const own = blocks.keysAndValues(normal, `${name}.self_attn`);
    for (const [index, value] of own.entries()) graph.output(added[2 * layer + index], value);
    const all = own.map((value, index) => graph.op("Concat", [past[2 * layer + index], value], { axis: 0 }));
    state = graph.op("Add", [state, blocks.attend(normal, blocks.byHead(all), `${name}.self_attn`, mask).result]);
    const query = blocks.normalise(state, `${name}.encoder_attn_layer_norm`);
    const { result, shares } = blocks.attend(query, audio.slice(2 * layer, 2 * layer + 2), `${name}.encoder_attn`);
    state = blocks.feedForward(graph.op("Add", [state, result]), name);
    const heads = alignmentHeads(config, layer);
    if (heads.length > 0) alignments.push(graph.op("Gather", [shares, graph.integers(...heads)]));
  }
  const last = blocks.normalise(graph.op("Gather", [state, wanted]), "decoder.layer_norm");
  graph.output(
    "logits",
    blocks.layers.apply(last, { weights: weights.read(TOKEN_EMBEDDINGS), inputs: config.d_model }),
  );
  const mean = graph.op("ReduceMean", [graph.op("Concat", alignments, { axis: 0 })], { axes: [0], keepdims: 0 });
  graph.output("alignment", graph.op("Gather", [mean, wanted]));
  return graph.toBytes();
}

/** A layer's alignment heads. If the config names none, all heads of the later layers serve, as in OpenAI's code. */
function alignmentHeads(config: WhisperConfig, layer: number): number[] {
  const named = config.alignment_heads?.filter(([at]) => at < config.decoder_layers);
  if (named?.length) return named.filter(([at]) => at === layer).map(([, head]) => head);
  return layer < Math.floor(config.decoder_layers / 2) ? [] : [...Array(config.decoder_attention_heads).keys()];
}

/** The parts of a transformer, with their weights by the names that the model hub gives them. */
class Blocks {
  readonly graph = new OnnxGraph();
  readonly layers: DenseLayers;

  constructor(
    private readonly weights: Weights,
    private readonly width: number,
    private readonly heads: number,
    precision: Precision,
  ) {
    this.layers = new DenseLayers(this.graph, precision);
  }

  convolve(input: string, name: string, stride: number): string {
    const operands = [input, ...this.constants(name)];
    return this.graph.op("Gelu", [this.graph.op("Conv", operands, { pads: [1, 1], strides: [stride] })]);
  }

  normalise(input: string, name: string): string {
    return this.graph.op("LayerNormalization", [input, ...this.constants(name)], {
      axis: -1,
      epsilon: { float: 1e-5 },
    });
  }

  keysAndValues(input: string, name: string): string[] {
    return ["k_proj", "v_proj"].map((part) => this.layers.apply(input, this.dense(`${name}.${part}`)));
  }

  /** Splits keys and values by head, and transposes them for the attention products. */
  byHead([keys, values]: string[]): string[] {
    return [this.split(keys, [1, 2, 0]), this.split(values, [1, 0, 2])];
  }

  attend(input: string, [keys, values]: string[], name: string, mask?: string): { result: string; shares: string } {
    const { graph, layers } = this;
    const queries = layers.apply(input, this.dense(`${name}.q_proj`, Math.sqrt(this.heads / this.width)));
    const scores = graph.op("MatMul", [this.split(queries, [1, 0, 2]), keys]);
    const shares = graph.op("Softmax", [mask ? graph.op("Add", [scores, mask]) : scores], { axis: -1 });
    const mixed = graph.op("Transpose", [graph.op("MatMul", [shares, values])], { perm: [1, 0, 2] });
    const joined = graph.op("Reshape", [mixed, graph.integers(-1, this.width)]);
    return { result: layers.apply(joined, this.dense(`${name}.out_proj`)), shares };
  }

  feedForward(state: string, name: string): string {
    const { graph, layers } = this;
    const wide = layers.apply(this.normalise(state, `${name}.final_layer_norm`), this.dense(`${name}.fc1`));
    return graph.op("Add", [state, layers.apply(graph.op("Gelu", [wide]), this.dense(`${name}.fc2`))]);
  }

  private split(rows: string, perm: number[]): string {
    const shape = this.graph.integers(-1, this.heads, this.width / this.heads);
    return this.graph.op("Transpose", [this.graph.op("Reshape", [rows, shape])], { perm });
  }

  private constants(name: string): string[] {
    const names = [`model.${name}.weight`, `model.${name}.bias`];
    return names.map((full) => this.graph.constant(this.weights.read(full), this.weights.shapeOf(full)));
  }

  private dense(name: string, factor = 1): Dense {
    const read = (part: string): Float32Array => {
      const values = this.weights.read(`model.${name}.${part}`);
      return factor === 1 ? values : values.map((value) => value * factor);
    };
    const weights = read("weight");
    const [, inputs] = this.weights.shapeOf(`model.${name}.weight`) ?? [];
    return { weights, inputs, bias: this.weights.shapeOf(`model.${name}.bias`) && read("bias") };
  }
}
