import { secondsToFrames } from "#shared/audio/pcm";
import type { Pronunciation } from "#shared/language/pronunciation/dictionary";
import { STATES_PER_PHONE } from "#shared/sphinx/model-definition";
import type { ScoredFrame } from "#shared/sphinx/scorer";
import type { Grammar, WeightedGrammar } from "../../grammar.js";
import type { DecodedWord, Search } from "./search.js";
import {
  createDecoder,
  type Decoder,
  type Internals,
  loadSoundSwallower,
  withScoring,
} from "./soundswallower-module.js";

/** The default beams lose the right path in noise, and save next to no time on a grammar. */
const TUNING = { beam: 1e-80, pbeam: 1e-80, wbeam: 1e-60 };
const WIDE_BEAMS = { beam: 1e-150, pbeam: 1e-150, wbeam: 1e-150 };

/**
 * Earshot scores the frames itself, so the decoder's front end only has to count them. These options make that cheap:
 * it is fed silence at a low sample rate.
 */
const CLOCK = {
  samprate: 1600,
  wlen: 0.02,
  nfft: 32,
  lowerf: 50,
  upperf: 750,
  nfilt: 13,
  remove_noise: false,
  round_filters: false,
};
const [CLOCK_SHIFT, CLOCK_WINDOW] = [16, 32];

const abandoned = new FinalizationRegistry((decoder: Decoder) => decoder.delete());

/** The Viterbi search of SoundSwallower over one grammar, on frames that are already scored. */
export class SoundSwallowerSearch implements Search {
  /** The decoder's name for a pronunciation is its index here, so the user's spelling never reaches the C code. */
  private readonly entries: Pick<DecodedWord, "word" | "pronunciation">[] = [];
  /** The grammar that the decoder holds. */
  private loaded?: WeightedGrammar;

  private constructor(
    private readonly wasm: Internals,
    private readonly decoder: Decoder,
    readonly grammar: WeightedGrammar,
  ) {}

  static async create(
    grammar: WeightedGrammar,
    { model, pronunciations, tuning }: Omit<Grammar, "intents">,
  ): Promise<SoundSwallowerSearch> {
    const wasm = await loadSoundSwallower();
    const engine = new SoundSwallowerSearch(
      wasm,
      await createDecoder(wasm, model, { ...TUNING, ...tuning, ...CLOCK }),
      grammar,
    );
    abandoned.register(engine, engine.decoder, engine);
    for (const [word, all] of new Map(pronunciations)) for (const phones of all) engine.addWord(word, phones);
    engine.setGrammar(grammar);
    return engine;
  }

  get weights(): Search["weights"] {
    const [language, word, pause] = ["lw", "wip", "silprob"].map((key) => this.decoder.get_config(key) as number);
    return { language, word, pause };
  }

  search(frames: readonly ScoredFrame[], isPartial = false): DecodedWord[] {
    if (this.loaded !== this.grammar) this.setGrammar(this.grammar);
    return this.decode(frames, isPartial);
  }

  searchWidely(frames: readonly ScoredFrame[], grammar: WeightedGrammar): DecodedWord[] {
    const { decoder } = this;
    const usual = Object.keys(WIDE_BEAMS).map((key) => [key, decoder.get_config(key) as number] as const);
    // The decoder reads its beams when it is given a grammar.
    for (const [key, beam] of Object.entries(WIDE_BEAMS)) decoder.set_config(key, beam);
    this.setGrammar(grammar);
    for (const [key, beam] of usual) decoder.set_config(key, beam);
    return this.decode(frames, false);
  }

  close(): void {
    abandoned.unregister(this);
    this.decoder.delete();
  }

  private decode(frames: readonly ScoredFrame[], isPartial: boolean): DecodedWord[] {
    const { decoder } = this;
    if (frames.length < STATES_PER_PHONE) return [];
    const fill = (frame: number, scores: () => Int16Array): void =>
      scores().set(frames[Math.min(frame, frames.length - 1)].scoreGaps);
    return withScoring(this.wasm, decoder, fill, () => {
      decoder.start();
      decoder.process_audio(new Float32Array((frames.length - 2) * CLOCK_SHIFT + CLOCK_WINDOW), false, true);
      const soFar = isPartial ? this.bestWords() : undefined;
      decoder.stop();
      return soFar ?? this.bestWords();
    });
  }

  private bestWords(): DecodedWord[] {
    const segments = this.decoder.get_text() ? (this.decoder.get_alignment().w ?? []) : [];
    return segments.flatMap(({ t: name, b: start, d: duration }) => {
      const entry = this.entries[Number(name)];
      return entry ? [{ ...entry, start: secondsToFrames(start), end: secondsToFrames(start + duration) }] : [];
    });
  }

  /** Built arc by arc, because the JSGF reader would expand a shared rule again at each use. */
  private setGrammar(grammar: WeightedGrammar): void {
    const { stateCount, start, end, arcs } = grammar;
    const { wasm, decoder } = this;
    const logmath = wasm._decoder_logmath(decoder.cdecoder);
    const weight = decoder.get_config("lw") as number;
    const fsg = this.withText("sentences", (name) => wasm._fsg_model_init(name, logmath, weight, stateCount));
    wasm._fsg_set_states(fsg, start, end);
    const labels = new Map<string, number[]>();
    for (const [index, { word }] of this.entries.entries()) {
      const label = this.withText(String(index), (name) => wasm._fsg_model_word_add(fsg, name));
      labels.set(word, [...(labels.get(word) ?? []), label]);
    }
    for (const { from, to, word, probability } of arcs) {
      const score = Math.round(wasm._logmath_log(logmath, probability) * weight);
      if (word === undefined) wasm._fsg_model_null_trans_add(fsg, from, to, score);
      else for (const label of labels.get(word) ?? []) wasm._fsg_model_trans_add(fsg, from, to, score, label);
    }
    if (wasm._decoder_set_fsg(decoder.cdecoder, fsg) < 0) throw new Error("SoundSwallower refused the grammar");
    this.loaded = grammar;
  }

  private addWord(word: string, pronunciation: Pronunciation): void {
    this.withText(String(this.entries.push({ word, pronunciation }) - 1), (name) => {
      const added = this.withText(pronunciation, (phones) =>
        this.wasm._decoder_add_word(this.decoder.cdecoder, name, phones, 0),
      );
      if (added < 0) throw new Error(`SoundSwallower refused "${word}" as ${pronunciation}`);
      return added;
    });
  }

  private withText(text: string, use: (address: number) => number): number {
    const bytes = Buffer.from(`${text}\0`);
    const address = this.wasm._malloc(bytes.length);
    this.wasm.HEAPU8.set(bytes, address);
    const result = use(address);
    this.wasm._free(address);
    return result;
  }
}
