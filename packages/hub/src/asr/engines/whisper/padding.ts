import { SAMPLE_RATE } from "#shared/audio/pcm";
import { POSITION_SAMPLES, type WhisperNetwork } from "./network.js";

/**
 * The silence added after the speech. Whisper was trained on 30 s windows, but the encoder's cost grows with length.
 * With less padding than this, it sometimes fails even on clear speech.
 */
const PADDING_SECONDS = { stock: 1.2, adapted: 0.5 };
/** Audio is brought to this peak, so that a microphone's gain makes no difference. */
const PEAK = 0.5;

/** Normalises and pads speech for the encoder, for a stock model to at least `leastSeconds`. Undefined if too long. */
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
