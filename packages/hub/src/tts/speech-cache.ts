import pLimit from "p-limit";
import { playable } from "#shared/audio/cues";
import { decodeSound } from "#shared/audio/decode";
import { joinSamples } from "#shared/audio/pcm";
import { type Sound, wavOf } from "#shared/audio/sound";
import { causeOf, LimitError } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import type { Settings } from "#shared/settings/schema";
import { chooseVoice, describeObstacle, standIn, type VoiceChoice } from "./choice.js";
import { MissingVoice } from "./engines/piper/voices.js";
import { ENGINES, wordsFor } from "./speak.js";
import { sentencesOf } from "./text/sentences.js";

const MOST_BYTES = 8 * 1024 * 1024;
/** The built-in voice takes a core and 40 MB while it speaks. */
const AT_ONCE = 2;
/** Piper makes a reply of this length quickly enough in one piece. */
const SHORT_CHARACTERS = 60;
const PAUSE_SECONDS = 0.2;

/** A part of a reply. It is synthesized when it is first asked for. */
export type SpeechPart = () => Promise<Sound>;

/** Synthesizes a few texts at a time, and keeps the latest in memory, because a house says the same things all day. */
export class SpeechCache {
  private readonly kept = new Map<string, { speech: Promise<Sound>; bytes: number }>();
  private readonly queue = pLimit(AT_ONCE);
  private lastNotice?: string;
  private isClosed = false;

  /** `directory` is the profile's. */
  constructor(
    private readonly settings: Settings,
    private readonly directory: string,
    private readonly log: Log,
  ) {}

  /** A text in a form that every satellite can play, within the limit on its length. */
  async speechFor(text: string): Promise<Sound> {
    const sounds: Sound[] = [];
    for (const part of this.partsOf(text)) sounds.push(await part());
    const [{ rate }] = sounds;
    // If the voice failed midway, another engine has made the rest, at its own rate.
    const parts = sounds.map((sound) => (sound.rate === rate ? sound : decodeSound(wavOf(sound), () => rate)));
    const pause = new Int16Array(Math.round(PAUSE_SECONDS * rate));
    return { samples: joinSamples(parts.flatMap(({ samples }) => [pause, samples]).slice(1)), rate };
  }

  /** The same in parts, of which the first can be played before the others are made. */
  partsOf(text: string): SpeechPart[] {
    const limit = this.settings["limits.spoken-characters"];
    if (text.length > limit)
      throw new LimitError(`The text is longer than ${limit} characters (limits.spoken-characters).`);
    const choice = this.noted(chooseVoice(this.settings, this.directory));
    const words = wordsFor(text, choice);
    const parts = choice.engine === "piper" && words.length > SHORT_CHARACTERS ? sentencesOf(words) : [];
    return (parts.length > 0 ? parts : [words]).map((part) => () => this.soundOf(part, choice));
  }

  /** Starts afresh with the settings in force. It loads Piper's voice now, so that the first reply need not wait. */
  async prepare(): Promise<void> {
    this.kept.clear();
    try {
      const choice = this.noted(chooseVoice(this.settings, this.directory));
      if (choice.engine === "piper") await this.soundOf(wordsFor("1", choice), choice);
      else ENGINES.piper.close?.();
    } catch (error) {
      if (!this.isClosed) this.log.warn(`Cannot speak: ${causeOf(error)}`);
    }
  }

  close(): void {
    this.isClosed = true;
    for (const engine of Object.values(ENGINES)) engine.close?.();
  }

  private async soundOf(words: string, choice: VoiceChoice): Promise<Sound> {
    const key = `${choice.engine} ${words}`;
    const entry = this.kept.get(key) ?? this.make(key, words, choice);
    this.kept.delete(key);
    this.kept.set(key, entry);
    try {
      return await entry.speech;
    } catch (error) {
      if (choice.engine !== "piper" || this.isClosed) throw error;
      return this.soundOf(words, this.noted(standIn(this.settings, error)));
    }
  }

  private make(
    key: string,
    words: string,
    { engine, settings }: VoiceChoice,
  ): { speech: Promise<Sound>; bytes: number } {
    const speech = this.queue(() => ENGINES[engine].speak(words, settings, this.directory)).then(playable);
    const entry = { speech, bytes: 0 };
    speech.then(
      ({ samples }) => {
        entry.bytes = samples.byteLength + key.length;
        this.trim();
      },
      () => this.kept.delete(key),
    );
    return entry;
  }

  /** Logs why an engine stands in, once. */
  private noted(choice: VoiceChoice): VoiceChoice {
    if (choice.obstacle === undefined) return choice;
    const notice = describeObstacle(choice);
    if (notice !== this.lastNotice) this.log[choice.obstacle instanceof MissingVoice ? "info" : "warn"](notice);
    this.lastNotice = notice;
    return choice;
  }

  private trim(): void {
    let bytes = 0;
    for (const [key, entry] of [...this.kept].reverse()) {
      bytes += entry.bytes;
      if (bytes > MOST_BYTES) this.kept.delete(key);
    }
  }
}
