import type { Pronunciation } from "#shared/language/pronunciation/dictionary";
import type { Settings } from "#shared/settings/schema";

/** The port for text-to-speech engines. */
export interface Synthesizer {
  /** Gives a WAV file. Paths in the settings count from `directory`. */
  speak(text: string, settings: Settings, directory: string): Promise<Buffer>;
  /** Frees what it keeps between texts. It may still be asked to speak afterwards. */
  close?(): void;
}

/** An engine that can also say one word, given as the phones of the pronunciation dictionary. */
export interface Pronouncer extends Synthesizer {
  pronounce(phones: Pronunciation, settings: Settings): Promise<Buffer>;
}
