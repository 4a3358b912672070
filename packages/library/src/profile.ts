import { anySpeechRecognizer, commandsIn, grammarRecognizer, type SpeechRecognizer } from "#hub/asr/commands-in";
import { alignText } from "#hub/asr/engines/sphinx/align-text";
import { givenGrammar } from "#hub/asr/engines/sphinx/given-grammar";
import { compileJsgf } from "#hub/asr/engines/sphinx/jsgf";
import type { Grammar } from "#hub/asr/grammar";
import { countToSeek, extrasOf, isListLength, MOST_ALTERNATIVES } from "#hub/asr/nbest/extras";
import type { Alternative } from "#hub/asr/nbest/hypotheses";
import type { Lattice } from "#hub/asr/nbest/lattice";
import { trainProfile } from "#hub/profile/training";
import { recognizeText } from "#hub/sentences/recognize";
import type { TrainedSentences } from "#hub/sentences/trained";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { describeFault, type Fault, InputError } from "#shared/base/errors";
import type { Log } from "#shared/base/log";
import { decodeText } from "#shared/base/text-file";
import { Lexicon } from "#shared/language/pronunciation/lexicon";
import { joinWords } from "#shared/language/words";
import type { Intent } from "#shared/protocol/intent";
import { type HeardWord, heardText, type RejectionReason, shifted, type Transcript } from "#shared/protocol/transcript";
import type { Profile as ProfileFiles } from "#shared/settings/profile";
import { grammarModelFor } from "#shared/sphinx/model-files";
import { type Audio, type AudioStream, samplesIn, samplesOf } from "./audio.js";
import { type Options, resolveOptions } from "./options.js";

export interface Transcription {
  isFinal: true;
  /** Empty if the speech was rejected. */
  text: string;
  /** The words with their times. For rejected speech: what was said or, with SoundSwallower, the nearest sentence. */
  words: HeardWord[];
  confidence: number;
  rejection?: RejectionReason;
  /** With `nbest`: the texts that fit best, beginning with that of `words`. They are there for rejected speech too. */
  alternatives?: Alternative[];
  /** With `lattice`. */
  lattice?: Lattice;
}

/** The words so far. They are unchecked: show them, and do not act on them. */
export interface PartialResult {
  isFinal: false;
  text: string;
}

/** The text of a sentences.ini, or of a JSGF grammar. Its imports lie in `folder`, by default the current one. */
export type GrammarSource = { sentences: string } | { jsgf: string; topRule?: string; folder?: string };

interface Compiled {
  grammar: Grammar;
  trained?: TrainedSentences;
  recognizer?: Promise<SpeechRecognizer>;
}

const OWN = "default";

/** Reads a profile and compiles its sentences. Rejects with a ProfileError if the profile has faults. */
export function loadProfile(options: Options = {}): Promise<Profile> {
  return Profile.load(options);
}

/** A profile, ready to understand text and speech. Its decoders run in the background, and end by themselves when idle. */
export class Profile {
  private readonly grammars = new Map<string, { source?: GrammarSource; compiled: Compiled }>();
  private active = OWN;

  private readonly anySpeech: Pick<Compiled, "recognizer"> = {};

  private constructor(
    private readonly files: ProfileFiles,
    private readonly lexicon: Lexicon,
    private readonly log: Log,
  ) {}

  static async load(options: Options): Promise<Profile> {
    const { profile, log } = resolveOptions(options);
    const faults: Fault[] = [];
    const loaded = new Profile(profile, new Lexicon(profile, grammarModelFor(profile), faults), log);
    loaded.grammars.set(OWN, { compiled: await loaded.compile(undefined, faults) });
    return loaded;
  }

  /** The intent of a text. If there is none, its name is empty. */
  async recognize(
    text: string,
    options: { intents?: string[]; drop?: "courtesy" | "extra" | "any" } = {},
  ): Promise<Intent> {
    const { trained } = this.compiled(this.active);
    if (!trained) throw new InputError(`The grammar "${this.active}" is JSGF, which has no intents.`);
    return recognizeText(trained, text, options);
  }

  /** Transcribes a whole recording as one command. With `open`, any speech is transcribed, not only the sentences. */
  async transcribe(
    audio: Audio,
    { open = false, ...wanted }: { open?: boolean; nbest?: number; lattice?: boolean } = {},
  ): Promise<Transcription> {
    if (wanted.nbest !== undefined && !isListLength(wanted.nbest))
      throw new InputError(`nbest must be a whole number from 1 to ${MOST_ALTERNATIVES}.`);
    const [recognizer, samples, nbest] = [await this.recognizer(open), await samplesOf(audio), countToSeek(wanted)];
    if (nbest && recognizer.whyNoAlternatives) this.log.warn(recognizer.whyNoAlternatives);
    const transcript = await recognizer.transcribe(samples, { nbest });
    return { ...toTranscription(transcript), ...extrasOf(transcript, samples.length / SAMPLE_RATE, wanted) };
  }

  /** Each command in a stream, with word times from the stream's start. */
  async *transcribeStream(
    audio: AudioStream,
    { open = false, partials = false } = {},
  ): AsyncGenerator<Transcription | PartialResult> {
    const recognizer = await this.recognizer(open);
    for await (const item of commandsIn(samplesIn(audio), recognizer, this.files.settings, partials)) {
      if (item.kind === "segment") yield toTranscription(shifted(item.verdict, item.start));
      if (item.kind === "partial") yield { isFinal: false, text: joinWords(item.words) };
    }
  }

  /** When each word of a known text is said, with its phones and their states. */
  async align(audio: Audio, text: string): Promise<HeardWord[]> {
    return (await alignText(await samplesOf(audio), text, this.files, this.log, { lexicon: this.lexicon })).words;
  }

  /** Adds or replaces a grammar. The profile's own sentences are "default". */
  async addGrammar(name: string, source: GrammarSource): Promise<void> {
    this.grammars.set(name, { source, compiled: await this.compile(source) });
  }

  /** Makes a grammar the one that later calls recognise with. */
  useGrammar(name: string): void {
    this.compiled(name);
    this.active = name;
  }

  /** Adds a pronunciation, such as "R AE S P IY", to all grammars. It is not saved. */
  async addWord(word: string, phones: string): Promise<void> {
    this.lexicon.add(word, phones);
    for (const entry of this.grammars.values()) entry.compiled = await this.compile(entry.source);
  }

  /** The known pronunciations of a word. With `guess`, an unknown one gets guesses. */
  lookUpWord(word: string, { guess = false } = {}): string[] {
    return this.lexicon.lookUpOrGuess(word, guess ? 5 : 0);
  }

  private compiled(name: string): Compiled {
    const entry = this.grammars.get(name);
    if (!entry)
      throw new InputError(`There is no grammar "${name}". There are: ${[...this.grammars.keys()].join(", ")}.`);
    return entry.compiled;
  }

  private async recognizer(isOpen: boolean): Promise<SpeechRecognizer> {
    const { files: profile, log } = this;
    const compiled = isOpen ? undefined : this.compiled(this.active);
    const owner = compiled ?? this.anySpeech;
    owner.recognizer ??= (
      compiled ? grammarRecognizer({ profile, grammar: compiled.grammar }, log) : anySpeechRecognizer(profile, log)
    ).catch((error) => {
      // Do not cache the failure: a missing model may have been downloaded by the next call.
      owner.recognizer = undefined;
      throw error;
    });
    return owner.recognizer;
  }

  private async compile(source: GrammarSource | undefined, faults?: Fault[]): Promise<Compiled> {
    const { files, lexicon, log } = this;
    if (source && "jsgf" in source) {
      return {
        grammar: givenGrammar(compileJsgf("jsgf", source.jsgf, files.settings, source), "jsgf", files, log, lexicon),
      };
    }
    const trained = await trainProfile(files, {
      faults,
      lexicon,
      sentences: source && decodeText(Buffer.from(source.sentences)),
    });
    for (const notice of trained.notices) log.warn(describeFault(notice));
    return { grammar: trained.grammar, trained };
  }
}

function toTranscription(transcript: Transcript): Transcription {
  const { words, confidence, rejection } = transcript;
  return {
    isFinal: true,
    text: rejection ? "" : heardText(transcript),
    words,
    confidence,
    ...(rejection && { rejection }),
  };
}
