import { FLAT_LINE, FlatLine } from "#shared/audio/flat-line";
import { SAMPLE_RATE } from "#shared/audio/pcm";

const STALL_SECONDS = 20;

/** Passes on the audio of a pipe that stands in for a microphone. `report` gets each new fault, and each recovery. */
export async function* watchedPipe(
  audio: AsyncIterable<Int16Array>,
  report: (fault: string | undefined) => void,
): AsyncGenerator<Int16Array> {
  const flatLine = new FlatLine();
  let fault: string | undefined;
  const change = (next: string | undefined): void => {
    if (next !== fault) report(next);
    fault = next;
  };
  const stall = setTimeout(change, STALL_SECONDS * 1000, `The audio source gave no audio for ${STALL_SECONDS} s.`);
  try {
    for await (const samples of audio) {
      stall.refresh();
      flatLine.note(samples, samples.BYTES_PER_ELEMENT, SAMPLE_RATE);
      change(flatLine.isDead ? FLAT_LINE : undefined);
      yield samples;
    }
  } finally {
    clearTimeout(stall);
  }
}
