import { weighEvidence } from "#shared/acoustic/evidence";
import { hasPhones } from "#shared/acoustic/model-files";
import type { Clip } from "#shared/acoustic/scored-clip";
import { FRAME_SAMPLES, FRAMES_PER_SECOND, secondsToFrames } from "#shared/audio/pcm";
import { languageFor } from "#shared/language";
import type { Profile } from "#shared/settings/profile";
import type { Settings } from "#shared/settings/schema";
import { rejected, type Transcript } from "#shared/transcript";
import { stateAfter } from "../../../sentences/word-automaton.js";
import { type Grammar, weigh } from "../../grammar.js";
import { type Speech, Utterance } from "../../utterance.js";
import { type ClipScorer, loadClipScorer } from "./clip-scorer.js";
import { examine, SENTENCE_WEIGHTS, type SentenceEvidence, thresholdFor, WORD_WEIGHTS } from "./confidence.js";
import { heardWordsOf, rounded } from "./heard-words.js";
import type { DecodedWord, Engine } from "./search.js";
import { SoundSwallowerEngine } from "./soundswallower.js";

const [NEGATION_ODDS, LEAST_NEGATION_CONFIDENCE] = [0.02, 0.1];
const TAIL_FRAMES = 60;
/** What silence fits better than this, in nats a frame, is noise. A single syllable needs more to be believed. */
const [SENTENCE_UNLIKE_SILENCE, NEGATION_UNLIKE_SILENCE] = [6, 7.5];
/** When a sentence is sought within other speech, that speech counts this many steps a frame. */
const OTHER_SPEECH_MISFIT = 60;

export interface DecodeOptions {
  /** Give each word's phones as well. */
  withPhones?: boolean;
  /** Seek the sentence within other speech, and judge only its own stretch. */
  isEmbedded?: boolean;
  /** For a pool of decoders: listen for these intents only. */
  intents?: readonly string[];
}

/** Turns speech into one of a grammar's sentences, or into the reason why not. */
export class Recognizer {
  private constructor(
    readonly settings: Settings,
    private readonly grammar: Grammar,
    readonly scoreClip: ClipScorer,
    readonly engine: Engine,
  ) {}

  static async create({ settings }: Profile, grammar: Grammar, scorer?: ClipScorer): Promise<Recognizer> {
    const isModelled = (phones: string): boolean => hasPhones(grammar.model, phones);
    const negations = grammar.given
      ? []
      : languageFor(settings["language.code"]).negations.filter(([, all]) => all.every(isModelled));
    const weighted = grammar.given ?? weigh(grammar);
    // One syllable hardly lowers a sentence's confidence, so the decoder is given the chance to hear it.
    const loops = negations.map(([word]) => ({
      from: weighted.start,
      to: weighted.start,
      word,
      probability: NEGATION_ODDS,
    }));
    const words = { ...grammar, pronunciations: [...negations, ...grammar.pronunciations] };
    const engine = await SoundSwallowerEngine.create({ ...weighted, arcs: [...weighted.arcs, ...loops] }, words);
    return new Recognizer(settings, grammar, scorer ?? (await loadClipScorer(grammar.model)), engine);
  }

  /** A whole recording as one command. */
  async transcribe(samples: Int16Array, options: DecodeOptions = {}): Promise<Transcript> {
    const started = performance.now();
    const utterance = new Utterance(this.settings["speech-to-text.denoise"]);
    try {
      Array.from(utterance.push(samples));
      const transcript = this.decode(utterance, await utterance.findSpeech(true), options);
      return { ...transcript, seconds: (performance.now() - started) / 1000 };
    } finally {
      utterance.close();
    }
  }

  decode(utterance: Utterance, speech: Speech | undefined, options: DecodeOptions = {}): Transcript {
    if (!speech) return rejected(utterance.isBlank ? "no-audio" : "no-speech");
    if ((speech.end - speech.start) / FRAMES_PER_SECOND > this.settings["voice-command.maximum-seconds"])
      return rejected("too-long");
    const started = performance.now();
    const cut = utterance.cut(speech);
    const { first, samples } = options.isEmbedded ? this.narrow(cut) : cut;
    const clip = this.scoreClip(samples);
    const { decoded, evidence } = this.search(clip);
    const seconds = (performance.now() - started) / 1000;
    if (!evidence) return { ...rejected("no-match"), seconds };
    const words = heardWordsOf(decoded, evidence, first, options.withPhones ? this.grammar.model.phones : undefined);
    const transcript = { words, confidence: rounded(weighEvidence(evidence.sentence, SENTENCE_WEIGHTS)), seconds };
    if (evidence.sentence.silenceMisfit < SENTENCE_UNLIKE_SILENCE)
      return { ...transcript, confidence: 0, rejection: "no-speech" };
    const intent = this.intentOf(decoded);
    if (transcript.confidence < thresholdFor(intent, this.settings))
      return { ...transcript, rejection: "low-confidence" };
    return intent === undefined && !this.grammar.given ? { ...transcript, rejection: "negated" } : transcript;
  }

  /** The words so far of speech that is still going on. They are unchecked, and may yet change. */
  wordsSoFar(utterance: Utterance, speech: Speech): string[] {
    return this.engine.search(this.scoreClip(utterance.cut(speech).samples).frames, true).map(({ word }) => word);
  }

  /** Whether a longer sentence begins with these words. */
  canGoOn({ words }: Transcript): boolean {
    const heard = words.map(({ word }) => word);
    return (
      !!this.grammar.given || this.grammar.intents.some(([, automaton]) => stateAfter(automaton, heard)?.arcs.length)
    );
  }

  close(): void {
    this.engine.close();
  }

  private search(clip: Clip): { decoded: DecodedWord[]; evidence?: SentenceEvidence } {
    const decoded = this.engine.search(clip.frames);
    const evidence = examine(decoded, clip);
    const rest = decoded.slice(1);
    const hasNegation = this.intentOf(decoded) === undefined && this.intentOf(rest) !== undefined;
    const first = hasNegation ? evidence?.words[0] : undefined;
    // A clatter can pass for one, and so can the tail of the wake word, with which the audio begins.
    const isClatter = first && first.silenceMisfit < NEGATION_UNLIKE_SILENCE;
    const isTail =
      first &&
      decoded[0].start === 0 &&
      rest[0].start < TAIL_FRAMES &&
      weighEvidence(first, WORD_WEIGHTS) < LEAST_NEGATION_CONFIDENCE;
    return isClatter || isTail ? { decoded: rest, evidence: examine(rest, clip) } : { decoded, evidence };
  }

  private intentOf(decoded: DecodedWord[]): string | undefined {
    const heard = decoded.map(({ word }) => word);
    return this.grammar.intents.find(([, automaton]) => stateAfter(automaton, heard)?.isFinal)?.[0];
  }

  /** The part of a clip that a sentence fits best, found by letting silence stand for any speech. */
  private narrow({ first, samples }: ReturnType<Utterance["cut"]>): ReturnType<Utterance["cut"]> {
    const { frames, model } = this.scoreClip(samples);
    const silences = [0, 1, 2].map((state) => model.definition.senone(model.definition.silence, state));
    for (const { misfits } of frames)
      for (const senone of silences) misfits[senone] = Math.min(misfits[senone], OTHER_SPEECH_MISFIT);
    const words = this.engine.search(frames);
    const margin = secondsToFrames(0.05);
    const [start, end] = [Math.max(0, (words[0]?.start ?? 0) - margin), (words.at(-1)?.end ?? frames.length) + margin];
    return { first: first + start, samples: samples.subarray(start * FRAME_SAMPLES, end * FRAME_SAMPLES) };
  }
}
