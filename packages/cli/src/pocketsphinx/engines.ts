import { resolve } from "node:path";
import { grammarRecognizer, openRecognizer, type SpeechRecognizer } from "#hub/asr/commands-in";
import { parseFsg } from "#hub/asr/engines/sphinx/fsg";
import { givenGrammar } from "#hub/asr/engines/sphinx/given-grammar";
import { compileJsgf } from "#hub/asr/engines/sphinx/jsgf";
import { pocketSphinxFor } from "#hub/asr/engines/sphinx/pocketsphinx";
import type { Grammar } from "#hub/asr/grammar";
import { outsideEngineFor } from "#hub/asr/open-engine";
import { NATIVE_FORMAT, type SampleFormat } from "#shared/audio/wav";
import type { Log } from "#shared/base/log";
import { contentLines } from "#shared/base/text-file";
import type { Profile } from "#shared/settings/profile";
import type { Assignment } from "#shared/settings/profile-yml";
import { UsageError } from "../command.js";
import { numberOption, type Options, readTextFile, TUNING_DEFAULTS, yesOrNo } from "./options.js";

const PATH_SETTINGS = {
  hmm: "speech-to-text.acoustic-model",
  dict: "training.base-dictionary",
  lm: "training.base-language-model",
};

/** The format of headerless audio, from -samprate and -input_endian. */
export function rawFormat({ samprate = "16000", input_endian = "little" }: Options): SampleFormat {
  const rate = numberOption(samprate, "samprate");
  if (rate < 4000 || rate > 384_000 || rate % 1 !== 0)
    throw new UsageError("-samprate must be a whole number from 4000 to 384000.");
  if (!["big", "little"].includes(input_endian)) throw new UsageError("-input_endian must be big or little.");
  return { ...NATIVE_FORMAT, rate, isBigEndian: input_endian === "big" };
}

/** Translates the PocketSphinx options that correspond to Earshot's settings. */
export function settingsOf(options: Options): Assignment[] {
  const paths = Object.entries(PATH_SETTINGS).flatMap(([name, key]) =>
    options[name] ? [{ key, value: resolve(options[name]), file: `-${name}` }] : [],
  );
  if (!options.keyphrase && !options.kws) return paths;
  const lines = options.kws
    ? contentLines(options.kws, readTextFile(options.kws)).map(({ text }) => text)
    : [options.keyphrase];
  const phrases = lines.map((line) => {
    const [, phrase = line, threshold = options.kws_threshold] = /^(.*?)\s*\/([^/]+)\/$/.exec(line) ?? [];
    return {
      phrase,
      sensitivity: threshold === undefined ? undefined : sensitivityOf(numberOption(threshold, "kws_threshold")),
    };
  });
  const file = options.kws ? "-kws" : "-keyphrase";
  const sensitivities = Object.fromEntries(
    phrases.flatMap(({ phrase, sensitivity }) => (sensitivity === undefined ? [] : [[phrase, sensitivity]])),
  );
  return [
    ...paths,
    { key: "wake-word.phrase", value: phrases.map(({ phrase }) => phrase), file },
    { key: "wake-word.phrase-sensitivities", value: sensitivities, file },
  ];
}

/** Maps -kws_threshold, which usually runs from 1 to 1e-50, to a sensitivity from 0 to 1. */
function sensitivityOf(threshold: number): number {
  return Math.max(0, Math.min(1, 0.25 - Math.log10(threshold) / 80 || 0));
}

/** The given options that tune the grammar search, such as -beam. */
export function tuningOf(options: Options): Grammar["tuning"] {
  const given = Object.entries(TUNING_DEFAULTS).filter(([name]) => name in options);
  return Object.fromEntries(
    given.map(([name, standard]) => [
      name,
      typeof standard === "boolean" ? yesOrNo(options, name) : numberOption(options[name], name),
    ]),
  );
}

/** A recognizer for the grammar that -jsgf or -fsg names. */
export async function recognizerWithGrammar(options: Options, profile: Profile, log: Log): Promise<SpeechRecognizer> {
  const file = options.jsgf ?? options.fsg;
  const text = readTextFile(file);
  const network = options.jsgf
    ? compileJsgf(file, text, profile.settings, { topRule: options.toprule })
    : parseFsg(file, text);
  const grammar = { ...givenGrammar(network, file, profile, log), tuning: tuningOf(options) };
  const withPhones = yesOrNo(options, "phone_align") || yesOrNo(options, "state_align");
  return grammarRecognizer({ profile, grammar }, log, { withPhones, isPlain: true });
}

/** A recognizer for any speech. Decoder options are passed on to PocketSphinx, and refused for a Wyoming server. */
export function recognizerWithoutGrammar(options: Options, profile: Profile): SpeechRecognizer {
  const { config, samprate, input_endian, loglevel, ...own } = options;
  const { hmm, dict, lm, ...flags } = own;
  const engine = profile.settings["speech-to-text.open-engine"];
  if (!URL.canParse(engine)) return openRecognizer(pocketSphinxFor(profile, flags));
  if (Object.keys(own).length > 0)
    throw new UsageError(`-${Object.keys(own)[0]}: the Wyoming server at ${engine} has no such option.`);
  return openRecognizer(outsideEngineFor(profile));
}
