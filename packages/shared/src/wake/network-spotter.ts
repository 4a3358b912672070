import { MelBands, STEP_FRAMES } from "../audio/mel-bands.js";
import { FRAME_SAMPLES } from "../audio/pcm.js";
import type { VadFrame } from "../vad/voice-activity.js";
import type { Candidate, Spotter } from "./spotter.js";
import { type WakeEstimate, WakeNetwork } from "./wake-network.js";

/** Calibrates the network's log odds to the scale of `Candidate.odds`. See training/README.md. */
const [THRESHOLD, SCALE] = [1.25, 0.7];
/** Log odds below this are ignored. */
const LEAST_ODDS = -7;
/**
 * A candidate is reported when its odds have not risen for SETTLE_FRAMES. For APART_FRAMES, only a better one can
 * follow.
 */
const [SETTLE_FRAMES, APART_FRAMES] = [6, 30];
/**
 * To save CPU, the network stops after QUIET_FRAMES of silence. When sound returns, it first gets the last LEAD_FRAMES.
 */
const [QUIET_FRAMES, LEAD_FRAMES] = [150, 20];
/** A peak with log odds above this is probably the wake word. */
const LIKELY_ODDS = -2;
const [SHORTEST_FRAMES, LONGEST_FRAMES] = [35, 130];

/** The first stage for "computer", the wake word that has a trained network. */
export class NetworkSpotter implements Spotter {
  private readonly bands = new MelBands();
  private readonly network = new WakeNetwork();
  private readonly pending: Int16Array[] = [];
  private quietFrames = 0;
  private best?: { candidate: Candidate; age: number; isLate: boolean };

  constructor(private readonly phrase: string) {}

  push({ samples, isActive }: VadFrame): Candidate[] {
    this.quietFrames = isActive ? 0 : this.quietFrames + 1;
    if (this.pending.push(samples) > LEAD_FRAMES) this.pending.shift();
    return this.quietFrames > QUIET_FRAMES ? [] : this.pending.splice(0).flatMap((frame) => this.processFrame(frame));
  }

  end(): Candidate[] {
    for (let added = 1; added <= APART_FRAMES; added++) {
      const [found] = this.processFrame(new Int16Array(FRAME_SAMPLES));
      if (found) return [{ ...found, framesSince: Math.max(0, found.framesSince - added) }];
    }
    return [];
  }

  private processFrame(frame: Int16Array): Candidate[] {
    const power = this.bands.push(frame);
    if (power) this.note(this.network.push(power));
    const { best } = this;
    if (!best) return [];
    const candidates = best.age === SETTLE_FRAMES ? [{ ...best.candidate }] : [];
    best.candidate.framesSince++;
    if (++best.age > APART_FRAMES) this.best = undefined;
    return candidates.map((each) => ({ ...each, framesSince: Math.max(0, each.framesSince) }));
  }

  private note({ odds: own, steps, stepsSince }: WakeEstimate): void {
    const [odds, { best }] = [SCALE * (own - THRESHOLD), this];
    if (odds <= (best?.candidate.odds ?? LEAST_ODDS)) return;
    const timing = {
      frames: Math.max(SHORTEST_FRAMES, Math.min(LONGEST_FRAMES, Math.round(steps * STEP_FRAMES))),
      framesSince: Math.round(stepsSince * STEP_FRAMES),
    };
    // The network's timing is accurate only just after the word ends, so a later peak keeps the first peak's timing.
    const isLate = !!best && (best.isLate || (best.age > SETTLE_FRAMES && best.candidate.odds > LIKELY_ODDS));
    this.best = { candidate: { ...(isLate ? best.candidate : timing), phrase: this.phrase, odds }, age: 0, isLate };
  }
}
