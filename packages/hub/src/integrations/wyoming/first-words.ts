import { joinSamples, SAMPLE_RATE } from "#shared/audio/pcm";
import { toRawBytes } from "#shared/audio/wav";

/** A client asks for the transcript within this time of a detection, if it does at all. */
const HANDOVER_MS = 1500;
const MOST_SAMPLES = 3 * SAMPLE_RATE;
/** A run of this many equal samples is taken for the same audio, sent on both streams. */
const MATCH_SAMPLES = 160;

/** The audio that followed the wake word on the wake stream. It may hold the first words of the command. */
export class FirstWords {
  readonly at = performance.now();

  constructor(
    readonly address: string | undefined,
    private samples: Int16Array,
  ) {}

  /** Adds audio. The client keeps sending on the wake stream until it has read the detection. */
  push(more: Int16Array): void {
    if (this.samples.length < MOST_SAMPLES) this.samples = joinSamples([this.samples, more]);
  }

  /** Puts this audio before the command's, leaving out any part that the client has buffered and sent again. */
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

  /** The audio kept for an address. Undefined if two detections are waiting there, since it could be another room's. */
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
