import type { Connection } from "#shared/mqtt/connection";
import { topics } from "#shared/protocol/topics";
import { PeakMeter } from "#shared/vad/peak-meter";

const [USUAL_MS, WATCHED_MS] = [10_000, 250];
/**
 * While the hub's web page is open, the hub publishes on `topics.watching` every 5 s. Each message counts this long.
 */
const WATCH_LASTS_MS = 12_000;

/** Publishes the microphone's peak level: every 10 s, or four times a second while the hub's web page is open. */
export class LevelReports {
  readonly meter = new PeakMeter();
  private watchedUntil = 0;
  private isClosed = false;
  private timer: NodeJS.Timeout;

  constructor(connection: Connection, siteId: string, isMuted: () => boolean) {
    const report = (): void => {
      const level = this.meter.take();
      connection.publish(topics.siteLevel(siteId), isMuted() ? { ...level, peak_db: null } : level);
      clearTimeout(this.timer);
      this.timer = setTimeout(report, performance.now() < this.watchedUntil ? WATCHED_MS : USUAL_MS);
    };
    this.timer = setTimeout(report, USUAL_MS);
    connection.onBytes(topics.watching, () => {
      const isNew = performance.now() >= this.watchedUntil;
      this.watchedUntil = performance.now() + WATCH_LASTS_MS;
      if (isNew && !this.isClosed) report();
    });
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
  }
}
