import { FLAT_LINE, FlatLine } from "#shared/audio/flat-line";
import type { AudioFrame } from "#shared/protocol/audio-frame";
import type { Sites } from "./sites.js";

/** A device that sends so much audio that nobody asked for is one that streams all the time. */
const STREAMING_SECONDS = 5;
/** Silence is counted in ticks, so that a hub that was held up does not blame its devices. */
const [TICK_MS, OFFLINE_TICKS] = [1000, 15];

interface Parts {
  sites: Pick<Sites, "all" | "get" | "isStreaming" | "showDevice">;
  isListeningAt(siteId: string): boolean;
  /** Whether a device has a reason to send nothing, as while it plays. */
  mayPause(siteId: string): boolean;
}

interface Stream {
  flatLine: FlatLine;
  unaskedSeconds: number;
  silentTicks: number;
}

/** Third-party devices report nothing about themselves, so their audio has to tell whether they can hear. */
export class DeviceWatch {
  private readonly streams = new Map<string, Stream>();
  private readonly timer = setInterval(() => this.tick(), TICK_MS).unref();

  constructor(private readonly parts: Parts) {}

  hear(id: string, { format, data }: AudioFrame): void {
    const { sites, isListeningAt } = this.parts;
    const site = sites.get(id);
    if (!site?.state.simple) return;
    const stream = this.streamOf(id);
    const stride = format.channels * format.bytesPerSample;
    const isAsked = isListeningAt(id);
    stream.flatLine.note(data, stride, format.rate);
    stream.unaskedSeconds = isAsked ? 0 : stream.unaskedSeconds + data.length / stride / format.rate;
    stream.silentTicks = 0;
    // One that comes back with a command has its own wake word by now, and may be silent between commands.
    const stillStreams = sites.isStreaming(id) && (site.isOnline || !isAsked);
    sites.showDevice(id, {
      isOnline: true,
      microphone: stream.flatLine.isDead ? FLAT_LINE : "ok",
      streams: stillStreams || stream.unaskedSeconds >= STREAMING_SECONDS,
    });
  }

  forget(id: string): void {
    this.streams.delete(id);
  }

  close(): void {
    clearInterval(this.timer);
  }

  private streamOf(id: string): Stream {
    const stream = this.streams.get(id) ?? { flatLine: new FlatLine(), unaskedSeconds: 0, silentTicks: 0 };
    this.streams.set(id, stream);
    return stream;
  }

  private tick(): void {
    const { sites, mayPause } = this.parts;
    for (const { id, isOnline } of sites.all) {
      if (!isOnline || !sites.isStreaming(id)) continue;
      const stream = this.streamOf(id);
      stream.silentTicks = mayPause(id) ? 0 : stream.silentTicks + 1;
      if (stream.silentTicks < OFFLINE_TICKS) continue;
      stream.unaskedSeconds = 0;
      sites.showDevice(id, { isOnline: false });
    }
  }
}
