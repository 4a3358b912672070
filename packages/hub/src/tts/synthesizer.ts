import type { Pronunciation } from "#shared/language/pronunciation/dictionary";
import type { Settings } from "#shared/settings/schema";

/** The port for text-to-speech engines. Each method gives a WAV file. */
export interface Synthesizer {
  speak(text: string, settings: Settings): Promise<Buffer>;
  /** Says one word, given as the phones of the pronunciation dictionary. */
  pronounce?(phones: Pronunciation, settings: Settings): Promise<Buffer>;
}
