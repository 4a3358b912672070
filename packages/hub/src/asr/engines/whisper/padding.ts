import { SAMPLE_RATE } from "#shared/audio/pcm";
import { POSITION_SAMPLES, type WhisperNetwork } from "./network.js";

/**
 * Whisper was trained on 30 s at a time. The cost grows with the length, and this much silence after the speech will do.
 * With less, it now and then loses its way, even in clear speech.
 */
const PADDING_SECONDS = { stock: 1.2, adapted: 0.5 };
/** Audio is brought to this peak, so that a microphone's gain makes no difference. */
const PEAK = 0.5;

/** Speech as the encoder takes it. Undefined if it is too long. Only a stock model needs the `leastSeconds`. */
export function padded(
  samples: Int16Array,
  leastSeconds: number,
  { config, training }: WhisperNetwork,
): Float32Array | undefined {
  const most = config.max_source_positions * POSITION_SAMPLES;
  if (samples.length > most) return undefined;
  const least = training === "stock" ? leastSeconds * SAMPLE_RATE : 0;
  const length = Math.min(most, Math.max(least, samples.length + PADDING_SECONDS[training] * SAMPLE_RATE));
  const audio = new Float32Array(Math.ceil(length / POSITION_SAMPLES) * POSITION_SAMPLES);
  const gain = PEAK / samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 1);
  for (let at = 0; at < samples.length; at++) audio[at] = samples[at] * gain;
  return audio;
}
