import { causeOf } from "#shared/base/errors";
import type { Problem } from "#shared/protocol/problem";
import type { DecoderPool } from "../asr/pool/pool.js";

const RETRY_MS = 10_000;

/** When the last decoder has died, it starts another, so that a failure to start shows before someone speaks. */
export class DecoderWatch {
  private fault?: string;
  private nextTryAt = 0;

  constructor(private readonly pool: Pick<DecoderPool, "decoders" | "warmUp">) {}

  problems(): Problem[] {
    if (this.pool.decoders.length === 0) this.fault ??= "The last decoder has stopped.";
    if (this.fault === undefined) return [];
    if (performance.now() >= this.nextTryAt) void this.restart();
    const fix = "The hub keeps starting another. If this lasts, check its log, its free memory and its speech model.";
    return [{ kind: "decoders", detail: this.fault, fix }];
  }

  private async restart(): Promise<void> {
    this.nextTryAt = Number.POSITIVE_INFINITY;
    try {
      await this.pool.warmUp(1);
      [this.fault, this.nextTryAt] = [undefined, 0];
    } catch (error) {
      [this.fault, this.nextTryAt] = [causeOf(error), performance.now() + RETRY_MS];
    }
  }
}
