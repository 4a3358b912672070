import type { Message } from "../protocol/messages.js";

/** Tracks the loudest sample since the last report, and the time since audio last arrived. */
export class PeakMeter {
  private peak?: number;
  private notedAt = performance.now();

  note(samples: Int16Array): void {
    let peak = this.peak ?? 1;
    for (let index = 0; index < samples.length; index++) peak = Math.max(peak, Math.abs(samples[index]));
    [this.peak, this.notedAt] = [peak, performance.now()];
  }

  take(): Message<"siteLevel"> {
    const peak_db = this.peak === undefined ? null : Math.round(20 * Math.log10(this.peak / 32768));
    this.peak = undefined;
    return { peak_db, last_frame_seconds: Math.round((performance.now() - this.notedAt) / 100) / 10 };
  }
}
