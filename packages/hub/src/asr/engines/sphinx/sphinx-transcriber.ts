import { FRAME_SAMPLES, secondsToFrames } from "#shared/audio/pcm";
import { languageFor } from "#shared/language/language";
import { type HeardWord, type Hypothesis, rejected, type Transcript } from "#shared/protocol/transcript";
import type { Settings } from "#shared/settings/schema";
import { weighEvidence } from "#shared/sphinx/evidence";
import type { Clip } from "#shared/sphinx/scored-clip";
import { type Grammar, intentOf, meaningOf, weigh } from "../../grammar.js";
import { withHypotheses } from "../../nbest/hypotheses.js";
import { type DecodeOptions, rounded, type Transcriber, type Transcription, thresholdFor } from "../../transcriber.js";
import type { Utterance } from "../../utterance.js";
import { bestSentences, scoredSteps } from "./best-sentences.js";
import { CleanedAudio, type Cut } from "./cleaned-audio.js";
import { type ClipScorer, loadClipScorer } from "./clip-scorer.js";
import {
  alignHypothesis,
  SENTENCE_WEIGHTS,
  type SecondReading,
  type SentenceEvidence,
  WORD_WEIGHTS,
} from "./confidence.js";
import { arcsOf, type Filler, fillersFor, phraseOf } from "./fillers.js";
import { heardWordsOf } from "./heard-words.js";
import type { DecodedWord, Search } from "./search.js";
import { SoundSwallowerSearch } from "./soundswallower.js";
import { firstPronunciation, isTooShortForTeen, teenDoubtIn } from "./teen-or-ty.js";

const LEAST_FILLER_CONFIDENCE = 0.1;
/** A doubtful filler at the very start is the wake word's tail if the next word begins within this many frames. */
const TAIL_FRAMES = 60;
/** How much better than silence a sentence or a filler must fit, in nats a frame. Anything less is noise. */
const [SENTENCE_UNLIKE_SILENCE, FILLER_UNLIKE_SILENCE] = [5, 7.5];
/** When a sentence is sought inside other speech, the score gap of silence is capped at this, so silence absorbs it. */
const OTHER_SPEECH_SCORE_GAP = 60;

/** Transcribes with SoundSwallower and one grammar. The result is one of the sentences, or a rejection. */
export class SphinxTranscriber implements Transcriber {
  private constructor(
    readonly grammar: Grammar,
    readonly settings: Settings,
    private readonly scoreClip: ClipScorer,
    private readonly decoder: Search,
    private readonly fillers: Map<string, Filler>,
  ) {}

  static async create(grammar: Grammar, settings: Settings, scorer?: ClipScorer): Promise<SphinxTranscriber> {
    const fillers = grammar.given ? [] : fillersFor(grammar, languageFor(settings["language.code"]));
    const weighted = grammar.given ?? weigh(grammar);
    const sounds = fillers.map(({ word, pronunciations }): [string, string[]] => [word, pronunciations]);
    const decoder = await SoundSwallowerSearch.create(
      { ...weighted, arcs: [...weighted.arcs, ...arcsOf(fillers, weighted)] },
      { ...grammar, pronunciations: [...sounds, ...grammar.pronunciations] },
    );
    const byWord = new Map(fillers.map((filler) => [filler.word, filler]));
    return new SphinxTranscriber(grammar, settings, scorer ?? (await loadClipScorer(grammar.model)), decoder, byWord);
  }

  begin(utterance: Utterance, options: DecodeOptions): Transcription {
    const audio = new CleanedAudio(utterance, this.settings["speech-to-text.denoise"]);
    return {
      keepUp: () => audio.keepUp(),
      transcribe: async (speech) => {
        const cut = await audio.cut(speech);
        const transcript = this.decode(cut, options);
        const { nbest } = options;
        return nbest && transcript.words.length > 0
          ? withHypotheses(transcript, this.hypotheses(cut, transcript, nbest), nbest)
          : transcript;
      },
      wordsSoFar: async (speech) =>
        this.sentenceIn(this.decoder.search(this.scoreClip((await audio.cut(speech)).samples).frames, true)),
      close: () => audio.close(),
    };
  }

  /** The best words for some speech, and how well they fit. */
  search(samples: Int16Array): { decoded: DecodedWord[]; sentence: string[]; evidence?: SentenceEvidence } {
    const clip: Clip = this.scoreClip(samples);
    const all = this.decoder.search(clip.frames);
    const evidence = alignHypothesis(all, clip);
    const decoded = evidence
      ? this.withTens(all, evidence).filter((_, index) => !this.isStray(all, index, evidence))
      : all;
    const isChanged = all.some((word, index) => word !== decoded[index]);
    return {
      decoded,
      sentence: this.sentenceIn(decoded),
      evidence: isChanged ? alignHypothesis(decoded, clip) : evidence,
    };
  }

  /** Decodes the less cleaned audio, if there is any, and tells whether the result means the same as `sentence`. */
  secondPass({ lessCleaned }: Cut, sentence: string[]): SecondReading {
    if (!lessCleaned) return { confirmed: 0, disputed: 0 };
    const other = this.sentenceIn(this.decoder.search(this.scoreClip(lessCleaned).frames));
    const language = languageFor(this.settings["language.code"]);
    const [own, others] = [sentence, other].map((words) => meaningOf(this.grammar, words, language));
    return { confirmed: Number(own === others), disputed: Number(own !== others) };
  }

  close(): void {
    this.decoder.close();
  }

  private decode(cut: Cut, options: DecodeOptions): Transcript {
    const chosen = options.isEmbedded ? this.narrow(cut) : cut;
    const { first, samples } = chosen;
    const { decoded, sentence, evidence } = this.search(samples);
    if (!evidence) return rejected("no-match");
    const heard = heardWordsOf(decoded, evidence, first, options.withPhones ? this.grammar.model.phones : undefined);
    const allEvidence = { ...evidence.sentence, ...this.secondPass(chosen, sentence) };
    const confidence = rounded(weighEvidence(allEvidence, SENTENCE_WEIGHTS));
    const intent = intentOf(this.grammar, sentence);
    const isSure = confidence >= thresholdFor(intent, this.settings);
    // Report a filler only if it rejects a confident hypothesis. In a poor one, fillers just absorb other words.
    const words = heard.flatMap((each): HeardWord[] => {
      const filler = this.fillers.get(each.word);
      return filler ? (filler.rejection && isSure ? [{ ...each, word: phraseOf(filler) }] : []) : [each];
    });
    const transcript = { words, confidence, seconds: 0 };
    if (evidence.sentence.silenceScoreGap < SENTENCE_UNLIKE_SILENCE)
      return { ...transcript, confidence: 0, rejection: "no-speech" };
    if (!isSure) return { ...transcript, rejection: "low-confidence" };
    const rejection = decoded.map(({ word }) => this.fillers.get(word)?.rejection).find(Boolean);
    if (rejection) return { ...transcript, rejection };
    return intent === undefined && !this.grammar.given ? { ...transcript, rejection: "no-match" } : transcript;
  }

  /** The best sentences, and the result, which may have been corrected. A filler is a word only if the result shows it. */
  private hypotheses({ first, samples }: Cut, { words }: Transcript, count: number): Hypothesis[] {
    const clip = this.scoreClip(samples);
    const shown = (word: string | undefined): string | undefined => {
      const filler = this.fillers.get(word ?? "");
      if (!filler) return word;
      return filler.rejection && words.find((each) => each.word === phraseOf(filler))?.word;
    };
    const { decoded } = this.search(samples);
    return [...bestSentences(this.decoder, clip, count, (word) => this.fillers.has(word)), decoded].flatMap((each) => {
      const steps = scoredSteps(each, clip, first, this.decoder);
      return steps ? [steps.map((step) => ({ ...step, word: shown(step.word) }))] : [];
    });
  }

  private sentenceIn(decoded: DecodedWord[]): string[] {
    return decoded.map(({ word }) => word).filter((word) => !this.fillers.has(word));
  }

  /** Puts "fifty" in the place of a "fifteen" that was said too quickly to be one. */
  private withTens(decoded: DecodedWord[], { phonesOfWords }: SentenceEvidence): DecodedWord[] {
    const own = decoded.filter(({ word }) => !this.fillers.has(word));
    const doubt = teenDoubtIn(this.grammar, this.sentenceIn(own));
    const at = doubt ? decoded.indexOf(own[doubt.at]) : -1;
    if (!doubt || !isTooShortForTeen(phonesOfWords, at)) return decoded;
    const word = doubt.other[doubt.at];
    return decoded.with(at, { ...decoded[at], word, pronunciation: firstPronunciation(this.grammar, word) });
  }

  /** Whether a decoded filler is really a noise, or the tail of the wake word at the start of the audio. */
  private isStray(decoded: DecodedWord[], index: number, { words }: SentenceEvidence): boolean {
    if (!this.fillers.has(decoded[index].word)) return false;
    const isTail =
      decoded[index].start === 0 &&
      decoded[index + 1]?.start < TAIL_FRAMES &&
      weighEvidence(words[index], WORD_WEIGHTS) < LEAST_FILLER_CONFIDENCE;
    return isTail || words[index].silenceScoreGap < FILLER_UNLIKE_SILENCE;
  }

  /** Trims a clip to the part that a sentence fits best. The search lets the silence model match any other speech. */
  private narrow({ first, samples, lessCleaned }: Cut): Cut {
    const { frames, model } = this.scoreClip(samples);
    const silences = [0, 1, 2].map((state) => model.definition.senone(model.definition.silence, state));
    for (const { scoreGaps } of frames)
      for (const senone of silences) scoreGaps[senone] = Math.min(scoreGaps[senone], OTHER_SPEECH_SCORE_GAP);
    const words = this.decoder.search(frames).filter(({ word }) => !this.fillers.has(word));
    const margin = secondsToFrames(0.05);
    const [start, end] = [Math.max(0, (words[0]?.start ?? 0) - margin), (words.at(-1)?.end ?? frames.length) + margin];
    const span = [start * FRAME_SAMPLES, end * FRAME_SAMPLES];
    return { first: first + start, samples: samples.subarray(...span), lessCleaned: lessCleaned?.subarray(...span) };
  }
}
