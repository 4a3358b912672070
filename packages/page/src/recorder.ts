const [LONGEST_SECONDS, PAUSE_SECONDS] = [20, 1.2];
/** A recording holds speech once a sample exceeds this. Audio below a tenth of the loudest sample counts as a pause. */
const SPEECH_PEAK = 0.03;

/** Records the microphone as a WAV, until the signal aborts, the speaker pauses, or LONGEST_SECONDS have passed. */
export async function record(signal: AbortSignal, onStart: () => void): Promise<Blob> {
  if (!navigator.mediaDevices) throw new Error("A browser gives its microphone only to https pages and to localhost.");
  // Turn off the browser's processing, so that the hub gets raw audio, as it does from a satellite.
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  const context = new AudioContext();
  let stream: MediaStream | undefined;
  try {
    await context.audioWorklet.addModule("page/capture.js");
    stream = await navigator.mediaDevices.getUserMedia({ audio }).catch(({ message }) => {
      throw new Error(`The microphone cannot be used: ${message}.`);
    });
    const capture = new AudioWorkletNode(context, "capture", {
      numberOfOutputs: 0,
      channelCount: 1,
      channelCountMode: "explicit",
    });
    context.createMediaStreamSource(stream).connect(capture);
    onStart();
    return wavOf(await gather(capture.port, context.sampleRate, signal), context.sampleRate);
  } finally {
    for (const track of stream?.getTracks() ?? []) track.stop();
    await context.close();
  }
}

function gather(port: MessagePort, rate: number, signal: AbortSignal): Promise<Int16Array<ArrayBuffer>[]> {
  return new Promise((resolve) => {
    const blocks: Int16Array<ArrayBuffer>[] = [];
    let [seconds, loudAt, loudest] = [0, 0, 0];
    signal.onabort = () => resolve(blocks);
    if (signal.aborted) resolve(blocks);
    port.onmessage = ({ data }: MessageEvent<Float32Array>) => {
      blocks.push(toSamples(data));
      const peak = Math.max(...data.map(Math.abs));
      seconds += data.length / rate;
      loudest = Math.max(loudest, peak);
      if (peak > loudest / 10) loudAt = seconds;
      if (seconds > LONGEST_SECONDS || (loudest > SPEECH_PEAK && seconds > loudAt + PAUSE_SECONDS)) resolve(blocks);
    };
  });
}

export function toSamples(audio: Float32Array): Int16Array<ArrayBuffer> {
  return Int16Array.from(audio, (sample) => 32767 * Math.max(-1, Math.min(1, sample)));
}

export function wavOf(blocks: Int16Array<ArrayBuffer>[], rate: number): Blob {
  const bytes = blocks.reduce((sum, block) => sum + block.byteLength, 0);
  const [size, format] = [
    Uint32Array.of(36 + bytes),
    [Uint32Array.of(16), Uint16Array.of(1, 1), Uint32Array.of(rate, 2 * rate), Uint16Array.of(2, 16)],
  ];
  return new Blob(["RIFF", size, "WAVEfmt ", ...format, "data", Uint32Array.of(bytes), ...blocks], {
    type: "audio/wav",
  });
}
