import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { toRawBytes } from "#shared/audio/wav";

/** A client asks for the transcript within this time of a detection, if it does at all. */
const HANDOVER_MS = 1500;
const MOST_SAMPLES = 3 * SAMPLE_RATE;
/** So many equal samples are the same audio, sent twice. */
const MATCH_SAMPLES = 160;

/** What a wake word stream has held since the word's end. */
export class FirstWords {
  readonly at = performance.now();

  constructor(
    readonly address: string | undefined,
    private samples: Int16Array,
  ) {}

  /** The client sends on until it has read the detection. */
  push(more: Int16Array): void {
    if (this.samples.length < MOST_SAMPLES) this.samples = joinSamples([this.samples, more]);
  }

  /** The command with its first words. The client may have kept some or all of them itself. */
  before(command: Int16Array): Int16Array {
    const [own, others] = [this.samples, command].map(toRawBytes);
    const [start, ownStart] = [others, own].map((bytes) => bytes.subarray(0, 2 * MATCH_SAMPLES));
    const overlap = own.lastIndexOf(start);
    if (overlap >= 0 && start.some(Boolean)) return joinSamples([this.samples.subarray(0, overlap >> 1), command]);
    return others.includes(ownStart) && ownStart.some(Boolean) ? command : joinSamples([this.samples, command]);
  }
}

/**
 * A Wyoming client begins the command's stream only when it has the detection, and on another connection.
 * What was said meanwhile went into the wake word's stream, and is handed over here.
 */
export class Handover {
  private waiting: FirstWords[] = [];

  keep(words: FirstWords): void {
    this.waiting = [...this.fresh(), words];
  }

  /** With two detections waiting, nothing tells whose this stream is. Another room's words must not get into it. */
  take(address: string | undefined): FirstWords | undefined {
    const own = this.fresh().filter((words) => words.address === address);
    if (own.length !== 1) return undefined;
    this.waiting = this.fresh().filter((words) => words !== own[0]);
    return own[0];
  }

  private fresh(): FirstWords[] {
    return this.waiting.filter(({ at }) => performance.now() - at < HANDOVER_MS);
  }
}
