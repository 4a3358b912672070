import { weighEvidence } from "#shared/acoustic/evidence";
import { loadAcousticModel, modelDirectory } from "#shared/acoustic/model";
import { ScoredClip } from "#shared/acoustic/scored-clip";
import { SenoneScorer } from "#shared/acoustic/scorer";
import { FRAMES_PER_SECOND, secondsToFrames } from "#shared/audio/pcm";
import { languageFor } from "#shared/language";
import type { Profile } from "#shared/settings/profile";
import type { Settings } from "#shared/settings/schema";
import { rejected, type Transcript } from "#shared/transcript";
import { stateAfter } from "../sentences/word-automaton.js";
import { examine, SENTENCE_WEIGHTS, WORD_WEIGHTS } from "./confidence.js";
import type { Engine } from "./engine.js";
import { type Grammar, weigh } from "./grammar.js";
import { SoundSwallowerEngine } from "./soundswallower.js";
import { type Speech, Utterance } from "./utterance.js";

const NEGATION_ODDS = 0.02;

/** Turns speech into one of a grammar's sentences, or into the reason why not. */
export class Recognizer {
  private constructor(
    readonly settings: Settings,
    private readonly grammar: Grammar,
    readonly scorer: SenoneScorer,
    readonly engine: Engine,
  ) {}

  static async create(profile: Profile, grammar: Grammar): Promise<Recognizer> {
    const directory = modelDirectory(profile);
    const { negations } = languageFor(profile.settings["language.code"]);
    const weighted = weigh(grammar);
    // One syllable hardly lowers a sentence's confidence, so the decoder is given the chance to hear it.
    for (const [word] of negations)
      weighted.arcs.push({ from: weighted.start, to: weighted.start, word, probability: NEGATION_ODDS });
    const engine = await SoundSwallowerEngine.create(
      directory,
      weighted,
      new Map([...negations, ...grammar.pronunciations]),
    );
    return new Recognizer(profile.settings, grammar, new SenoneScorer(loadAcousticModel(directory)), engine);
  }

  /** A whole recording as one command. */
  async transcribe(samples: Int16Array): Promise<Transcript> {
    const started = performance.now();
    const utterance = new Utterance(this.settings["speech-to-text.denoise"]);
    try {
      Array.from(utterance.push(samples));
      const transcript = this.decode(utterance, await utterance.findSpeech(true));
      return { ...transcript, seconds: (performance.now() - started) / 1000 };
    } finally {
      utterance.close();
    }
  }

  decode(utterance: Utterance, speech: Speech | undefined): Transcript {
    if (!speech) return rejected(utterance.isBlank ? "no-audio" : "no-speech");
    if (speech.end - speech.start > secondsToFrames(this.settings["voice-command.maximum-seconds"]))
      return rejected("too-long");
    const started = performance.now();
    const { first, samples } = utterance.cut(speech);
    const clip = new ScoredClip(samples, this.scorer);
    const decoded = this.engine.search(clip.frames);
    const evidence = examine(decoded, clip);
    const seconds = (performance.now() - started) / 1000;
    if (!evidence) return { ...rejected("no-match"), seconds };
    const words = decoded.map(({ word, start, end }, index) => ({
      word,
      start: (first + start) / FRAMES_PER_SECOND,
      end: (first + end) / FRAMES_PER_SECOND,
      confidence: rounded(weighEvidence(evidence.words[index], WORD_WEIGHTS)),
    }));
    const transcript = { words, confidence: rounded(weighEvidence(evidence.sentence, SENTENCE_WEIGHTS)), seconds };
    const heard = decoded.map(({ word }) => word);
    const intent = this.grammar.intents.find(([, automaton]) => stateAfter(automaton, heard)?.isFinal)?.[0];
    if (transcript.confidence < this.thresholdFor(intent)) return { ...transcript, rejection: "low-confidence" };
    return intent === undefined ? { ...transcript, rejection: "negated" } : transcript;
  }

  /** Whether a longer sentence begins with these words. */
  canGoOn({ words }: Transcript): boolean {
    const heard = words.map(({ word }) => word);
    return this.grammar.intents.some(([, automaton]) => stateAfter(automaton, heard)?.arcs.length);
  }

  close(): void {
    this.engine.close();
  }

  private thresholdFor(intent: string | undefined): number {
    const own = Object.entries(this.settings["speech-to-text.intent-thresholds"]).find(([name]) => name === intent);
    return own?.[1] ?? this.settings["speech-to-text.threshold"];
  }
}

function rounded(confidence: number): number {
  return Math.floor(confidence * 10_000) / 10_000;
}
