import pLimit from "p-limit";
import type { Sound } from "#shared/audio/sound";
import type { Settings } from "#shared/settings/schema";
import { speechFor } from "./speak.js";

const MOST_BYTES = 8 * 1024 * 1024;
/** The built-in voice takes a core and 40 MB while it speaks. */
const AT_ONCE = 2;

/** Synthesizes a few texts at a time, and keeps the latest in memory, because a house says the same things all day. */
export class SpeechCache {
  private readonly kept = new Map<string, { speech: Promise<Sound>; bytes: number }>();
  private readonly queue = pLimit(AT_ONCE);

  constructor(private readonly settings: Settings) {}

  speechFor(text: string): Promise<Sound> {
    const entry = this.kept.get(text) ?? this.make(text);
    this.kept.delete(text);
    this.kept.set(text, entry);
    return entry.speech;
  }

  clear(): void {
    this.kept.clear();
  }

  private make(text: string): { speech: Promise<Sound>; bytes: number } {
    const entry = { speech: this.queue(() => speechFor(text, this.settings)), bytes: 0 };
    entry.speech.then(
      ({ samples }) => {
        entry.bytes = samples.byteLength + text.length;
        this.trim();
      },
      () => this.kept.delete(text),
    );
    return entry;
  }

  private trim(): void {
    let bytes = 0;
    for (const [text, entry] of [...this.kept].reverse()) {
      bytes += entry.bytes;
      if (bytes > MOST_BYTES) this.kept.delete(text);
    }
  }
}
