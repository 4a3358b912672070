import { FRAME_SAMPLES, Framer } from "../audio/pcm.js";
import { type VadFrame, VoiceActivity } from "../vad/voice-activity.js";
import type { Detection, WakeDetector } from "./wake-detector.js";

/** A frame, and the wake word that was detected at it, if any. */
export interface WakeFrame {
  frame: VadFrame;
  detection?: Detection;
}

/** Cuts audio into 10 ms frames, and runs voice activity and wake word detection on each. */
export async function* listenForWake(
  audio: AsyncIterable<Int16Array> | Iterable<Int16Array>,
  detector: WakeDetector,
): AsyncGenerator<WakeFrame> {
  const framer = new Framer(FRAME_SAMPLES);
  const activity = new VoiceActivity();
  for await (const chunk of audio) {
    for (const samples of framer.push(chunk)) {
      const frame = activity.push(samples);
      yield { frame, detection: await detector.push(frame) };
    }
  }
  const detection = await detector.end();
  if (detection) yield { frame: activity.push(new Int16Array(FRAME_SAMPLES)), detection };
}
