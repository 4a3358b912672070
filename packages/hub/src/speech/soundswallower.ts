import createModule, { type Decoder } from "soundswallower";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import type { Pronunciation } from "#shared/lexicon";
import type { DecodedWord, Engine } from "./engine.js";
import type { WeightedGrammar } from "./grammar.js";

/** Parts of the pinned release that its typings leave out. Its JSGF reader would expand every shared rule again. */
type Internals = Awaited<ReturnType<typeof createModule>> & { HEAPU8: Uint8Array } & Record<
    | "_malloc"
    | "_free"
    | "_logmath_log"
    | "_fsg_set_states"
    | `_decoder_${"logmath" | "add_word" | "set_fsg"}`
    | `_fsg_model_${"init" | "word_add" | "trans_add" | "null_trans_add"}`,
    (...args: number[]) => number
  >;

/** The default beams lose the right path in noise, and save next to no time on a grammar. */
const TUNING = { beam: 1e-80, pbeam: 1e-80, wbeam: 1e-60, bestpath: false, ...JSON.parse(process.env.SS ?? "{}") };

/** Each load adds a process-wide listener, so a thread loads it once. */
let loading: Promise<Internals> | undefined;

/** SoundSwallower, set to one grammar. */
export class SoundSwallowerEngine implements Engine {
  /** The decoder knows each pronunciation by its number here, so it never sees the user's spelling. */
  private readonly entries: Pick<DecodedWord, "word" | "pronunciation">[] = [];

  private constructor(
    private readonly wasm: Internals,
    private readonly decoder: Decoder & { cdecoder: number },
  ) {}

  static async create(
    modelDirectory: string,
    grammar: WeightedGrammar,
    pronunciations: Map<string, Pronunciation[]>,
  ): Promise<SoundSwallowerEngine> {
    loading ??= createModule() as Promise<Internals>;
    const wasm = await loading;
    const decoder = new wasm.Decoder({
      hmm: modelDirectory,
      samprate: SAMPLE_RATE,
      loglevel: "FATAL",
      fsgusealtpron: false,
      ...TUNING,
    });
    // Reading the whole dictionary would take most of the start-up time.
    decoder.unset_config("dict");
    await decoder.initialize();
    const engine = new SoundSwallowerEngine(wasm, decoder as Decoder & { cdecoder: number });
    engine.setGrammar(grammar, pronunciations);
    return engine;
  }

  async decode(samples: Int16Array, warp = 1): Promise<DecodedWord[]> {
    const { decoder } = this;
    const floats = new Float32Array(samples.length);
    for (let index = 0; index < samples.length; index++) floats[index] = samples[index] / 32768;
    decoder.set_config("lowerf", 130 * warp);
    decoder.set_config("upperf", 3700 * warp);
    // Otherwise its noise estimate would carry over from the last utterance.
    await decoder.reinitialize_audio();
    decoder.start();
    decoder.process_audio(floats, false, true);
    decoder.stop();
    if (!decoder.get_text()) return [];
    return (decoder.get_alignment().w ?? []).flatMap(({ t: name, b: start, d: duration }) => {
      const entry = this.entries[Number(name)];
      return entry ? [{ ...entry, start, end: start + duration }] : [];
    });
  }

  close(): void {
    this.decoder.delete();
  }

  private setGrammar({ stateCount, start, end, arcs }: WeightedGrammar, words: Map<string, Pronunciation[]>): void {
    const { wasm, decoder } = this;
    const logmath = wasm._decoder_logmath(decoder.cdecoder);
    const weight = decoder.get_config("lw") as number;
    const fsg = this.withText("sentences", (name) => wasm._fsg_model_init(name, logmath, weight, stateCount));
    wasm._fsg_set_states(fsg, start, end);
    const labels = new Map<string, number[]>();
    for (const [word, pronunciations] of words) {
      labels.set(word, pronunciations.map((pronunciation) => this.addWord(fsg, word, pronunciation)));
    }
    for (const { from, to, word, probability } of arcs) {
      const score = Math.round(wasm._logmath_log(logmath, probability) * weight);
      if (word === undefined) wasm._fsg_model_null_trans_add(fsg, from, to, score);
      else for (const label of labels.get(word) ?? []) wasm._fsg_model_trans_add(fsg, from, to, score, label);
    }
    if (wasm._decoder_set_fsg(decoder.cdecoder, fsg) < 0) throw new Error("SoundSwallower refused the grammar");
  }

  private addWord(fsg: number, word: string, pronunciation: Pronunciation): number {
    return this.withText(String(this.entries.push({ word, pronunciation }) - 1), (name) => {
      const added = this.withText(pronunciation, (phones) => this.wasm._decoder_add_word(this.decoder.cdecoder, name, phones, 0));
      if (added < 0) throw new Error(`SoundSwallower refused "${word}" as ${pronunciation}`);
      return this.wasm._fsg_model_word_add(fsg, name);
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
