import { readFileSync } from "node:fs";
import { causeOf, InputError } from "#shared/base/errors";
import { didYouMean } from "#shared/base/suggest";
import { decodeText } from "#shared/base/text-file";
import { UsageError } from "../command.js";

export type Options = Record<string, string>;

/** Which engine serves a command: the grammar decoder, the key phrase spotter, or the open-vocabulary engine. */
export type EngineKind = "grammar" | "spotter" | "open";

/** The options of the grammar search, with Earshot's defaults. */
export const TUNING_DEFAULTS = {
  beam: 1e-80,
  pbeam: 1e-80,
  wbeam: 1e-60,
  lw: 6.5,
  wip: 0.65,
  pip: 1,
  silprob: 0.005,
  fillprob: 1e-8,
  maxhmmpf: 30000,
  fsgusefiller: true,
};

const words = (text: string): string[] => text.split(/\s+/);
const EVERY_ENGINE = words("config samprate input_endian loglevel");

export const OPTIONS_OF: Record<EngineKind, string[]> = {
  grammar: [
    ...EVERY_ENGINE,
    ...words("hmm dict jsgf fsg toprule phone_align state_align"),
    ...Object.keys(TUNING_DEFAULTS),
  ],
  spotter: [...EVERY_ENGINE, ...words("keyphrase kws kws_threshold")],
  open: [
    ...EVERY_ENGINE,
    ...words(`hmm dict lm allphone allphone_ci agc agcthresh alpha ascale aw backtrace beam bestpath bestpathlw ceplen cmn cmninit
      compallsen dictcase dither doublebw ds fdict feat featparams fillprob frate fwdflat fwdflatbeam fwdflatefwid fwdflatlw
      fwdflatsfwin fwdflatwbeam fwdtree latsize lda ldadim lifter logbase logfn lowerf lpbeam lponlybeam lw maxhmmpf maxwpf mdef
      mean min_endfr mixw mixwfloor mllr mmap ncep nfft nfilt nwpen pbeam pip pl_beam pl_pbeam pl_pip pl_weight pl_window remove_dc
      remove_noise round_filters seed sendump senmgau silprob svspec tmat tmatfloor topn topn_beam transform unit_area upperf uw
      var varfloor varnorm verbose warp_params warp_type wbeam wip wlen`),
  ],
};

/** Options in PocketSphinx's manual that no engine of Earshot supports. */
const LACKING = words("fsgusealtpron kws_delay kws_plp lmctl lmname logspec smoothspec mfclogdir rawlogdir senlogdir");
const SEARCHES = words("jsgf fsg keyphrase kws lm allphone");

export const ENGINE_NAMES: Record<EngineKind, string> = {
  grammar: "the grammar decoder",
  spotter: "the key phrase spotter",
  open: "the open engine",
};

export function readTextFile(file: string): string {
  try {
    return decodeText(readFileSync(file));
  } catch (error) {
    throw new InputError(`${file}: ${causeOf(error)}`);
  }
}

/** Options are "-name value", anywhere. They win over those in the file that -config names. */
export function parseArguments(argv: string[]): { options: Options; positional: string[] } {
  const [given, positional, queue] = [new Map<string, string>(), [] as string[], [...argv]];
  for (let arg = queue.shift(); arg !== undefined; arg = queue.shift()) {
    const value = /^-./.test(arg) ? queue.shift() : undefined;
    if (value !== undefined) given.set(arg.slice(1), value);
    else if (/^-./.test(arg)) throw new UsageError(`${arg} needs a value. "earshot help" lists the options.`);
    else positional.push(arg);
  }
  const file = given.get("config");
  const options = { ...(file === undefined ? {} : readConfig(file)), ...Object.fromEntries(given) };
  const known = [...Object.values(OPTIONS_OF).flat(), ...LACKING];
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`There is no option -${unknown}. ${didYouMean(unknown, known)}"earshot help" lists them.`);
  return { options, positional };
}

function readConfig(file: string): Options {
  const text = readTextFile(file);
  try {
    return Object.fromEntries(
      Object.entries(JSON.parse(text)).flatMap(([name, value]) => (value === null ? [] : [[name, String(value)]])),
    );
  } catch {
    throw new InputError(`${file} is not a JSON object of options, as "earshot config" prints one.`);
  }
}

/** The engine that the options ask for. Throws if that engine does not support one of them. */
export function chooseEngine(options: Options, isAlignment: boolean): EngineKind {
  const searches = SEARCHES.filter((name) => name in options);
  if (searches.length > (isAlignment ? 0 : 1))
    throw new UsageError(`-${searches.at(-1)} cannot be used with ${isAlignment ? "align" : `-${searches[0]}`}.`);
  const kind =
    isAlignment || options.jsgf || options.fsg ? "grammar" : options.keyphrase || options.kws ? "spotter" : "open";
  const lacking = Object.keys(options).filter(
    (name) => !OPTIONS_OF[kind].includes(name) || (name === "toprule" && !options.jsgf),
  );
  if (lacking.length > 0)
    throw new UsageError(
      `${lacking.map((name) => `-${name}`).join(", ")}: ${ENGINE_NAMES[kind]} has no such option here.`,
    );
  return kind;
}

export function yesOrNo(options: Options, name: string): boolean {
  const value = options[name] ?? "no";
  if (!/^(yes|true|1|no|false|0)$/i.test(value)) throw new UsageError(`-${name} must be yes or no.`);
  return /^[yt1]/i.test(value);
}

export function numberOption(text: string, name: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new UsageError(`-${name} must be a number, not "${text}".`);
  return Number(text);
}
