import { secondsToFrames } from "#shared/audio/pcm";
import type { Transcript } from "#shared/transcript";
import type { DecodeOptions, Recognizer } from "./engines/sphinx/recognizer.js";
import { MARGIN_FRAMES, type Speech, Utterance } from "./utterance.js";

const FRAMES_A_DECISION = 3;
/** The silence that ends a command, as a share of voice-command.silence-seconds. */
const PATIENCE = { complete: 0.7, extendable: 1, unclear: 2 };
/** A sound that has just begun may hold the end back by this many frames, until it shows whether it is speech. */
const GRACE_FRAMES = 35;
/** A sound shorter than this that is not a command is taken for a cough, and the wait goes on. */
const COUGH_FRAMES = 35;
/** Past this length, speech is not decoded at every short pause: it is probably not a command. */
const EAGER_FRAMES = 800;

/**
 * Hears one command in a stream and decides when it is over. It decodes at each short pause, so that the
 * words are known by the time the pause is long enough, and so that they can tell how long that is.
 * Its clock is the audio, so the result does not depend on how fast, or in what chunks, that arrives.
 */
export class Endpointer {
  private readonly utterance: Utterance;
  private attempt?: { speech: Speech; transcript: Transcript };
  /** The last cough or clatter that was passed over. */
  private cough?: Transcript;

  constructor(
    private readonly recognizer: Recognizer,
    private readonly options?: DecodeOptions,
  ) {
    this.utterance = new Utterance(recognizer.settings["speech-to-text.denoise"]);
  }

  /** The transcript, once the command is over. */
  async push(samples: Int16Array): Promise<Transcript | undefined> {
    for (const _ of this.utterance.push(samples)) {
      const transcript = this.utterance.frameCount % FRAMES_A_DECISION === 0 ? await this.decide() : undefined;
      if (transcript) return transcript;
    }
    return undefined;
  }

  /** The stream has ended before the command was found to be over. */
  async finish(): Promise<Transcript> {
    const speech = await this.utterance.findSpeech(true);
    return speech ? this.decode(speech) : (this.cough ?? this.recognizer.decode(this.utterance, undefined));
  }

  async wordsSoFar(): Promise<string[]> {
    const speech = await this.utterance.findSpeech(false);
    return speech ? this.recognizer.wordsSoFar(this.utterance, speech) : [];
  }

  close(): void {
    this.utterance.close();
  }

  private async decide(): Promise<Transcript | undefined> {
    const { utterance, recognizer } = this;
    const { settings } = recognizer;
    const [wait, silence, longest] = (["wait", "silence", "maximum"] as const).map((name) =>
      secondsToFrames(settings[`voice-command.${name}-seconds`]),
    );
    const speech = await utterance.findSpeech(false);
    if (!speech) return utterance.frameCount > wait ? this.finish() : undefined;
    const length = speech.end - speech.start;
    if (length > longest || utterance.frameCount > wait + longest) return this.finish();
    if (speech.pause < Math.max(MARGIN_FRAMES, length > EAGER_FRAMES ? silence : 0)) return undefined;

    const transcript = this.decode(speech);
    const state = transcript.rejection ? "unclear" : recognizer.canGoOn(transcript) ? "extendable" : "complete";
    // A clatter after the last word is no reason to wait longer.
    const lastWordEnd = transcript.rejection
      ? speech.end
      : secondsToFrames(transcript.words[transcript.words.length - 1].end);
    const pause = speech.pause + Math.max(0, speech.end - lastWordEnd);
    if (pause < silence * PATIENCE[state] + (speech.isResuming ? GRACE_FRAMES : 0)) return undefined;
    if (state !== "unclear" || (length >= COUGH_FRAMES && transcript.rejection !== "no-speech")) return transcript;
    this.cough = transcript;
    utterance.ignoreBefore(speech.end + MARGIN_FRAMES);
    return undefined;
  }

  private decode(speech: Speech): Transcript {
    const earlier = this.attempt?.speech;
    // The edges drift by a few frames as more of the background is heard.
    const isSame =
      earlier &&
      Math.abs(earlier.start - speech.start) <= MARGIN_FRAMES &&
      Math.abs(earlier.end - speech.end) <= MARGIN_FRAMES / 2;
    if (!this.attempt || !isSame)
      this.attempt = { speech, transcript: this.recognizer.decode(this.utterance, speech, this.options) };
    return this.attempt.transcript;
  }
}
