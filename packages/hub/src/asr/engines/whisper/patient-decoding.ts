import type { Tensor } from "#shared/models/runtime";
import { Decoding, type Prediction, type TokenNode, type WhisperNetwork } from "./network.js";

/** Each nat that the end token is behind the first choice, beyond the first few, costs this many more. */
const [PATIENCE, NEAR_CHOICE] = [4, 2];

/**
 * In a language that Whisper spells badly, each further word costs so much that a text which breaks off can be the
 * likeliest. This decoder makes the end token less likely wherever Whisper would rather go on.
 */
export class PatientDecoding extends Decoding {
  constructor(
    network: WhisperNetwork,
    audio: Record<string, Tensor>,
    private readonly end: number,
    signal?: AbortSignal,
  ) {
    super(network, audio, signal);
  }

  override async predict(wanted: readonly TokenNode[]): Promise<Prediction[]> {
    const { end } = this;
    const predictions = await super.predict(wanted);
    for (const { logits } of predictions) {
      let peak = logits[end];
      for (let token = 0; token < end; token++) if (logits[token] > peak) peak = logits[token];
      logits[end] -= PATIENCE * Math.max(0, peak - logits[end] - NEAR_CHOICE);
    }
    return predictions;
  }
}
