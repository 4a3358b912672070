import { parentPort, workerData } from "node:worker_threads";
import { FRAME_SAMPLES, Framer } from "#shared/audio/pcm";
import { silentLog } from "#shared/base/log";
import { VoiceActivity } from "#shared/vad/voice-activity";
import { loadWakeDetectors } from "#shared/wake/load-detectors";
import { StopWord } from "#shared/wake/stop-word";
import type { Detection, WakeDetector } from "#shared/wake/wake-detector";
import type { WakeChecker } from "#shared/wake/wake-judge";

/**
 * A message to the worker thread that detects wake words in streamed audio. One per stream is in progress at a time.
 */
export type WakeRequest = { stream: number } & (
  | { kind: "audio"; samples: Int16Array; sensitivity: number; isRinging: boolean }
  | { kind: "checked"; odds?: number }
  | { kind: "forget" }
);

export type WakeReply = { stream: number } & (
  | { kind: "check"; phrase: string; samples: Int16Array }
  /** `end` is where the wake word ended, in samples from the start of the request's audio. It is usually negative. */
  | { kind: "heard"; wakes: (Detection & { end: number; isSpeakingOn: boolean })[]; isStopped: boolean }
);

interface Stream {
  framer: Framer;
  activity: VoiceActivity;
  detector: WakeDetector;
  stopWord: StopWord;
  activeFrames: number;
}

/** This many active frames in a row at a detection mean that the command follows without a pause. */
const SPEAKING_FRAMES = 5;

const newDetector = await loadWakeDetectors(workerData, [], silentLog);
const streams = new Map<number, Stream>();
const checks = new Map<number, (odds: number | undefined) => void>();

function reply(message: WakeReply): void {
  parentPort?.postMessage(message);
}

function open(stream: number): Stream {
  const checker: WakeChecker = {
    check: (phrase, samples) =>
      new Promise((resolve) => {
        checks.set(stream, resolve);
        reply({ kind: "check", stream, phrase, samples });
      }),
  };
  return {
    framer: new Framer(FRAME_SAMPLES),
    activity: new VoiceActivity(),
    detector: newDetector(checker),
    stopWord: new StopWord(workerData, checker),
    activeFrames: 0,
  };
}

async function hear({ stream, samples, sensitivity, isRinging }: WakeRequest & { kind: "audio" }): Promise<void> {
  const state = streams.get(stream) ?? open(stream);
  streams.set(stream, state);
  state.detector.sensitivity = sensitivity;
  const heard: WakeReply = { kind: "heard", stream, wakes: [], isStopped: false };
  let position = 0;
  for (const block of state.framer.push(samples)) {
    position += FRAME_SAMPLES;
    const frame = state.activity.push(block);
    state.activeFrames = frame.isActive ? state.activeFrames + 1 : 0;
    if (await state.stopWord.push(frame, isRinging)) heard.isStopped = true;
    const detection = await state.detector.push(frame);
    if (detection)
      heard.wakes.push({
        ...detection,
        end: position - detection.framesSince * FRAME_SAMPLES,
        isSpeakingOn: state.activeFrames >= SPEAKING_FRAMES,
      });
  }
  reply(heard);
}

parentPort?.on("message", (request: WakeRequest) => {
  if (request.kind === "audio") return void hear(request);
  if (request.kind === "checked") checks.get(request.stream)?.(request.odds);
  else streams.delete(request.stream);
  checks.delete(request.stream);
});
