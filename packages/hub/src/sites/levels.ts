import { EventEmitter } from "node:events";
import { FrameConverter } from "#shared/audio/decode";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import type { Connection } from "#shared/mqtt/connection";
import { decodeAudioFrame } from "#shared/protocol/audio-frame";
import { type Message, messages } from "#shared/protocol/messages";
import { topics } from "#shared/protocol/topics";
import { PeakMeter } from "#shared/vad/peak-meter";
import type { Sites } from "./sites.js";

const [REPORT_MS, REMIND_MS] = [250, 5000];

/** The microphone levels of all rooms, while someone watches. Our satellites measure their own. */
export class Levels extends EventEmitter<{ level: [siteId: string, level: Message<"siteLevel">] }> {
  private readonly meters = new Map<string, PeakMeter>();
  private timers: NodeJS.Timeout[] = [];

  constructor(
    private readonly connection: Connection,
    sites: Sites,
  ) {
    super();
    connection.onJson(topics.siteLevel("+"), messages.siteLevel, (level, [id]) => this.emit("level", id, level));
    connection.onBytes(topics.audioFrame("+"), (payload, [id]) => {
      if (this.timers.length === 0 || !sites.get(id)?.state.simple || sites.isMuted(id)) return;
      const meter = this.meters.get(id) ?? new PeakMeter();
      this.meters.set(id, meter);
      const { format, data } = decodeAudioFrame(payload);
      // A peak needs no resampling.
      meter.note(new FrameConverter().push({ format: { ...format, rate: SAMPLE_RATE }, data }));
    });
  }

  watch(): void {
    if (this.timers.length > 0) return;
    const remind = (): boolean => this.connection.publish(topics.watching, {});
    const report = (): void => {
      for (const [id, meter] of this.meters) this.emit("level", id, meter.take());
    };
    this.timers = [setInterval(remind, REMIND_MS), setInterval(report, REPORT_MS)];
    remind();
  }

  unwatch(): void {
    for (const timer of this.timers.splice(0)) clearInterval(timer);
    this.meters.clear();
  }
}
