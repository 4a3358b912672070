import { FRAMES_PER_SECOND, secondsToFrames } from "#shared/audio/pcm";
import { rejected, type Transcript } from "#shared/protocol/transcript";
import { canGoOn } from "./grammar.js";
import type { DecodeOptions, Transcriber, Transcription } from "./transcriber.js";
import { type FoundSpeech, MARGIN_FRAMES, Utterance } from "./utterance.js";

const FRAMES_A_DECISION = 2;
/**
 * The silence that ends a command, as a multiple of voice-command.silence-seconds. It depends on the hypothesis:
 * `complete` if no longer sentence begins with it, `unclear` if it was rejected. If a longer one does: `doubtful` if
 * its confidence is low or the speaker has resumed before, `amidVoices` if a voice follows, else `extendable`.
 */
const SILENCE_FACTORS = { complete: 0.7, extendable: 0.84, amidVoices: 1.2, doubtful: 2, unclear: 2 };
/** Below this confidence, an extendable sentence may be the misheard start of a longer one, so the wait is longer. */
const SURE = 0.75;
/** When a new sound begins, the endpoint is delayed by up to this many frames, to see whether the sound is speech. */
const GRACE_FRAMES = 35;
/** A rejected sound shorter than this is taken for a cough, and the endpointer keeps waiting for a command. */
const COUGH_FRAMES = 35;
/** Decoding starts after a pause of this many frames, so that the result is ready when the pause ends the command. */
const SHORT_PAUSE_FRAMES = 12;
/** Past this length, speech is not decoded at every short pause: it is probably not a command. */
const EAGER_FRAMES = 800;
/** This many voiced frames after the decoded speech may be the same speaker, continuing more softly. */
const UNDECODED_FRAMES = 12;

/** A candidate endpoint: the speech up to one pause, and its decoding. */
interface Attempt {
  speech: FoundSpeech;
  /** The frame at which the pause began. */
  pausedAt: number;
  transcript?: Transcript;
  /** The decoding in progress. Its result is undefined if it is aborted. */
  work?: { result: Promise<Transcript | undefined>; stop: AbortController };
}

/**
 * Decodes one command from a stream and finds its end. The words before a pause decide how long the pause must be. Time
 * is counted in audio frames, so the result does not depend on the speed or chunk size of the input.
 */
export class Endpointer {
  private readonly utterance = new Utterance();
  private readonly transcription: Transcription;
  private attempt?: Attempt;
  private isPaused = false;
  /** The engine found the speaker's words up to this frame, which can be later than the speech detector's end. */
  private spokenUntil = 0;
  /** The last cough or clatter that was passed over. */
  private cough?: Transcript;

  constructor(
    private readonly transcriber: Transcriber,
    private readonly options: DecodeOptions = {},
  ) {
    this.transcription = transcriber.begin(this.utterance, options);
  }

  /** Adds audio. Returns the transcript once the command is over, and undefined until then. */
  async push(samples: Int16Array): Promise<Transcript | undefined> {
    for (const _ of this.utterance.push(samples)) {
      if (this.options.isWhole || this.utterance.frames.length % FRAMES_A_DECISION !== 0) continue;
      const transcript = await this.decide();
      if (!this.isPaused) this.abortDecoding();
      if (transcript) return transcript;
    }
    return undefined;
  }

  /**
   * Decodes speculatively at a short pause, for a decoder that is idle. Audio may be pushed meanwhile, and aborts the
   * decoding if the speaker resumes. Returns undefined if there is nothing to decode.
   */
  decodeAhead(): Promise<unknown> | undefined {
    const { attempt } = this;
    const isDue = attempt && this.isPaused && !attempt.transcript && !this.exceedsMaximum(attempt.speech);
    return isDue ? this.startDecoding(attempt) : undefined;
  }

  /** Ends the stream, and returns the transcript of the speech so far. */
  async finish(): Promise<Transcript> {
    const pause = this.findPause();
    const attempt = pause && this.attemptAt(this.utterance.frames.length - pause.frames);
    if (attempt) return this.decode(attempt);
    return this.cough ?? rejected(this.utterance.isBlank ? "no-audio" : "no-speech");
  }

  async wordsSoFar(): Promise<string[]> {
    const speech = this.utterance.findSpeech();
    return speech ? this.transcription.wordsSoFar(speech) : [];
  }

  close(): void {
    this.abortDecoding();
    this.transcription.close?.();
  }

  private async decide(): Promise<Transcript | undefined> {
    const { utterance } = this;
    const { settings, grammar } = this.transcriber;
    const [wait, silence, longest] = (["wait", "silence", "maximum"] as const).map((name) =>
      secondsToFrames(settings[`voice-command.${name}-seconds`]),
    );
    const now = utterance.frames.length;
    await this.transcription.keepUp?.();
    const pause = this.findPause();
    this.isPaused = false;
    if (!pause) return now > wait ? this.finish() : undefined;
    const length = now - pause.frames - (utterance.onset ?? 0);
    if (now > wait + longest || (length > longest && this.isTooLong())) return this.finish();
    const isEager = length <= EAGER_FRAMES;
    if (pause.frames < Math.max(SHORT_PAUSE_FRAMES, isEager && !pause.isAmidTalk ? 0 : silence)) return undefined;

    const attempt = this.attemptAt(now - pause.frames);
    if (!attempt) return undefined;
    const { speech } = attempt;
    this.isPaused = true;
    const grace = pause.isResuming ? GRACE_FRAMES : 0;
    if (pause.frames < silence * SILENCE_FACTORS.complete + grace) return undefined;
    const transcript = await this.decode(attempt);
    const words = transcript.words.map(({ word }) => word);
    // A speaker who has resumed after one long pause (spokenUntil > 0) may do so again, and gets the longer wait.
    const sure = this.hasUndecodedVoice(speech) ? "amidVoices" : "extendable";
    const open = transcript.confidence < SURE || this.spokenUntil > 0 ? "doubtful" : sure;
    const state = transcript.rejection ? "unclear" : canGoOn(grammar, words) ? open : "complete";
    if (pause.frames < silence * SILENCE_FACTORS[state] + grace) return undefined;
    if (state !== "complete" && (await this.continuesSoftly(attempt, transcript))) return undefined;
    const isCough = speech.certain.end - speech.certain.start < COUGH_FRAMES || transcript.rejection === "no-speech";
    if (state !== "unclear" || !isCough) return transcript;
    [this.cough, this.attempt] = [transcript, undefined];
    utterance.ignoreBefore(attempt.pausedAt + MARGIN_FRAMES);
    return undefined;
  }

  private findPause(): ReturnType<Utterance["findPause"]> {
    const pause = this.utterance.findPause();
    return pause && { ...pause, frames: Math.min(pause.frames, this.utterance.frames.length - this.spokenUntil) };
  }

  private hasUndecodedVoice({ end }: FoundSpeech): boolean {
    return this.utterance.voiceFramesFrom(end) >= UNDECODED_FRAMES;
  }

  /**
   * Decodes again with the audio after the pause, and tells whether that adds words. The speech detector can mistake
   * the softer end of a command for someone else's talk.
   */
  private async continuesSoftly({ speech, pausedAt }: Attempt, { words }: Transcript): Promise<boolean> {
    const now = this.utterance.frames.length;
    if (!this.transcription.followsSpeaker || !this.hasUndecodedVoice(speech)) return false;
    const longer: Attempt = { speech: this.extendedTo(speech, now), pausedAt };
    const heard = (await this.decode(longer)).words;
    const lastWord = secondsToFrames(heard.at(-1)?.start ?? 0);
    if (heard.length <= words.length || lastWord < pausedAt) return false;
    [this.spokenUntil, this.attempt] = [now, { ...longer, pausedAt: now }];
    return true;
  }

  private extendedTo(speech: FoundSpeech, frame: number): FoundSpeech {
    const end = Math.max(speech.end, frame);
    const withMargins = { ...speech.withMargins, end: Math.min(this.utterance.frames.length, end + MARGIN_FRAMES) };
    return { ...speech, end, withMargins };
  }

  /**
   * Measures the speech itself, once a second. The time since the onset is not enough: that may have been a television.
   */
  private isTooLong(): boolean {
    const speech = this.utterance.frames.length % FRAMES_PER_SECOND === 0 ? this.utterance.findSpeech() : undefined;
    return !!speech && this.exceedsMaximum(speech);
  }

  private exceedsMaximum({ start, end }: FoundSpeech): boolean {
    return end - start > secondsToFrames(this.transcriber.settings["voice-command.maximum-seconds"]);
  }

  /**
   * The attempt for a pause. The pause's estimated start drifts as audio arrives, so a small drift reuses the attempt.
   */
  private attemptAt(pausedAt: number): Attempt | undefined {
    const drift = pausedAt - (this.attempt?.pausedAt ?? Number.NEGATIVE_INFINITY);
    if (drift <= MARGIN_FRAMES / 2 && drift >= -2 * MARGIN_FRAMES) return this.attempt;
    this.abortDecoding();
    const speech = this.utterance.findSpeech();
    this.attempt = speech && { speech: this.extendedTo(speech, this.spokenUntil), pausedAt };
    return this.attempt;
  }

  private async decode(attempt: Attempt): Promise<Transcript> {
    if (this.exceedsMaximum(attempt.speech)) return rejected("too-long");
    return attempt.transcript ?? (await this.startDecoding(attempt)) ?? rejected("error");
  }

  private startDecoding(attempt: Attempt): Promise<Transcript | undefined> {
    if (attempt.work) return attempt.work.result;
    const [stop, started] = [new AbortController(), performance.now()];
    const result = this.transcription.transcribe(attempt.speech, stop.signal).then(
      (transcript) => (attempt.transcript = { ...transcript, seconds: (performance.now() - started) / 1000 }),
      (error) => (stop.signal.aborted ? undefined : Promise.reject(error)),
    );
    attempt.work = { result, stop };
    return result;
  }

  private abortDecoding(): void {
    this.attempt?.work?.stop.abort();
    if (this.attempt) this.attempt.work = undefined;
  }
}

/** A whole recording as one command, on the calling thread. */
export async function transcribeWhole(
  transcriber: Transcriber,
  samples: Int16Array,
  options?: DecodeOptions,
): Promise<Transcript> {
  const endpointer = new Endpointer(transcriber, { ...options, isWhole: true });
  try {
    await endpointer.push(samples);
    return await endpointer.finish();
  } finally {
    endpointer.close();
  }
}
