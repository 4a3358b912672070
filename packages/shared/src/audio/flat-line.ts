/** For how many seconds the audio may be one constant value: from its start, after a signal, and behind a noise gate. */
const MOST_FLAT = { atStart: 10, afterSignal: 30, gated: 24 * 3600 };
/** A gate shows itself by opening this often, each time after it was shut for at least `SHUT_SECONDS`. */
const [GATE_OPENINGS, SHUT_SECONDS] = [3, 0.3];
/** A gate would have shut in this time, so the earlier gaps were something else, such as a mute button. */
const UNGATED_SECONDS = 1800;

export const FLAT_LINE = "The microphone gives no audio, only one constant value.";

/**
 * Tells a dead microphone from a quiet room. A working one always has some noise, unless it has a noise gate. Time is
 * counted in audio, not by the clock.
 */
export class FlatLine {
  private flatSeconds = 0;
  private signalSeconds = 0;
  private hadSignal = false;
  private openings = 0;

  get isDead(): boolean {
    if (!this.hadSignal) return this.flatSeconds >= MOST_FLAT.atStart;
    return this.flatSeconds >= (this.openings >= GATE_OPENINGS ? MOST_FLAT.gated : MOST_FLAT.afterSignal);
  }

  /** Takes PCM of any format. `stride` is the bytes of one sample of all channels. */
  note(audio: Int16Array | Uint8Array, stride: number, rate: number): void {
    const bytes = Buffer.from(audio.buffer, audio.byteOffset, audio.byteLength);
    const seconds = bytes.length / stride / rate;
    if (bytes.subarray(stride).equals(bytes.subarray(0, -stride))) {
      this.flatSeconds += seconds;
      return;
    }
    if (this.flatSeconds >= SHUT_SECONDS) {
      this.signalSeconds = 0;
      if (this.hadSignal) this.openings++;
    }
    this.signalSeconds += seconds;
    if (this.signalSeconds > UNGATED_SECONDS) this.openings = 0;
    [this.flatSeconds, this.hadSignal] = [0, true];
  }
}
