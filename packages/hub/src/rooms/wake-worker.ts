import { parentPort, workerData } from "node:worker_threads";
import { Blocker, FRAME_SAMPLES } from "#shared/audio/pcm";
import { VoiceActivity } from "#shared/listening/voice-activity";
import { type Detection, loadWakeDetectors, type WakeDetector } from "#shared/listening/wake-detector";
import { silentLog } from "#shared/log";

/** Without samples, the stream is over. */
export interface WakeRequest {
  stream: number;
  samples?: Int16Array;
  sensitivity: number;
}

export interface WakeReply {
  stream: number;
  /** `end` counts samples from the start of the request, and is mostly before it. */
  wakes: (Detection & { end: number; isSpeakingOn: boolean })[];
}

/** So many active frames in a row after the wake word are a command in the same breath. */
const SPEAKING_FRAMES = 5;

const newDetector = await loadWakeDetectors(workerData, [], silentLog);
const streams = new Map<
  number,
  { blocker: Blocker; activity: VoiceActivity; detector: WakeDetector; activeFrames: number }
>();

async function handle({ stream, samples, sensitivity }: WakeRequest): Promise<void> {
  if (!samples) return void streams.delete(stream);
  const state = streams.get(stream) ?? {
    blocker: new Blocker(FRAME_SAMPLES),
    activity: new VoiceActivity(),
    detector: newDetector(),
    activeFrames: 0,
  };
  streams.set(stream, state);
  state.detector.sensitivity = sensitivity;
  const reply: WakeReply = { stream, wakes: [] };
  let position = 0;
  for (const block of state.blocker.push(samples)) {
    position += FRAME_SAMPLES;
    const frame = state.activity.push(block);
    state.activeFrames = frame.isActive ? state.activeFrames + 1 : 0;
    const detection = await state.detector.push(frame);
    if (detection)
      reply.wakes.push({
        ...detection,
        end: position - detection.framesSince * FRAME_SAMPLES,
        isSpeakingOn: state.activeFrames >= SPEAKING_FRAMES,
      });
  }
  parentPort?.postMessage(reply);
}

let queue = Promise.resolve();
parentPort?.on("message", (request: WakeRequest) => {
  queue = queue.then(() => handle(request));
});
