import { commandsIn, type SpeechRecognizer } from "#hub/asr/commands-in";
import { alignText } from "#hub/asr/engines/sphinx/align-text";
import { allSamples } from "#shared/audio/audio-file";
import { SAMPLE_RATE } from "#shared/audio/pcm";
import { audioFrom } from "#shared/audio/source";
import { causeOf, EarshotError } from "#shared/base/errors";
import { type Log, silentLog, stderrLog } from "#shared/base/log";
import { type HeardWord, shifted, type Transcript } from "#shared/protocol/transcript";
import type { Profile } from "#shared/settings/profile";
import { keyPhrasesIn } from "#shared/wake/key-phrases";
import { UsageError } from "../command.js";
import type { Context } from "../context.js";
import { printJson } from "../streams.js";
import { rawFormat, recognizerWithGrammar, recognizerWithoutGrammar, settingsOf, tuningOf } from "./engines.js";
import {
  chooseEngine,
  ENGINE_NAMES,
  type EngineKind,
  OPTIONS_OF,
  type Options,
  parseArguments,
  TUNING_DEFAULTS,
  yesOrNo,
} from "./options.js";
import { resultJson } from "./result-json.js";

type Result = [transcript: Transcript, start: number, end: number];

export function optionsHelp(): string {
  const lists = Object.entries(OPTIONS_OF).map(([kind, names]) => {
    const flags = names
      .map((name) => `-${name}`)
      .join(" ")
      .replace(/(.{1,100})( |$)/g, "    $1\n");
    return `  With ${ENGINE_NAMES[kind as EngineKind]}:\n${flags}`;
  });
  return `\nPocketSphinx's options, each with a value; docs/pocketsphinx.md explains them:\n${lists.join("")}`;
}

/** PocketSphinx's command line: options, a command that defaults to "live", and inputs. */
export async function runPocketSphinx(context: Context, argv: string[]): Promise<void> {
  const { options, positional } = parseArguments(argv);
  const command = /^(live|single|align|config|soxflags)$/.test(positional[0]) ? positional.shift() : "live";
  const format = rawFormat(options);
  if (command === "soxflags")
    return void process.stdout.write(
      `-r ${format.rate} -c 1 -b 16 -e signed-integer${format.isBigEndian ? " -B" : ""} -t raw -\n`,
    );
  const kind = chooseEngine(
    options,
    command === "align" ||
      (command === "config" && ("phone_align" in options || "state_align" in options) && !options.jsgf && !options.fsg),
  );
  if (command === "config") return printConfig(options, kind);
  if (positional.length === 0) throw new UsageError(`Name the audio for ${command}, or "-" for stdin.`);

  const log = logFor(options, context.log);
  const profile = context.profile(settingsOf(options));
  const detail = yesOrNo(options, "state_align") ? "state" : yesOrNo(options, "phone_align") ? "phone" : "word";
  const signal = context.stopSignal();
  if (command === "align") {
    const samples = await allSamples(audioFrom(positional[0], signal, format));
    const aligned = await alignText(samples, positional.slice(1).join(" "), profile, log, {
      tuning: tuningOf(options),
    });
    return printJson(resultJson(aligned, 0, samples.length / SAMPLE_RATE, detail));
  }
  const recognizer =
    kind === "grammar"
      ? await recognizerWithGrammar(options, profile, log)
      : kind === "open"
        ? recognizerWithoutGrammar(options, profile)
        : undefined;
  for (const input of positional) {
    const audio = audioFrom(input, signal, format);
    try {
      const results =
        command === "live" ? live(audio, recognizer, profile, log) : [await single(audio, recognizer, profile, log)];
      for await (const result of results) printJson(resultJson(...result, detail));
    } catch (error) {
      if (!(error instanceof EarshotError)) throw error;
      context.fail(causeOf(error));
    }
  }
}

function logFor({ loglevel }: Options, standard: Log): Log {
  if (loglevel === undefined) return standard;
  if (!/^(DEBUG|INFO|WARN|ERROR|FATAL)$/.test(loglevel))
    throw new UsageError("-loglevel must be DEBUG, INFO, WARN or ERROR.");
  return /ERROR|FATAL/.test(loglevel) ? silentLog : stderrLog(loglevel === "DEBUG");
}

function printConfig({ config, ...options }: Options, kind: EngineKind): void {
  const typed = Object.entries(options).map(([name, text]) => [
    name,
    /^(yes|true|no|false)$/.test(text)
      ? /^[yt]/.test(text)
      : /^-?\.?\d/.test(text) && Number.isFinite(Number(text))
        ? Number(text)
        : text,
  ]);
  // Unset options are printed as null, which -config ignores, so the file also works with another engine.
  const unset = Object.fromEntries(OPTIONS_OF[kind].filter((name) => name !== "config").map((name) => [name, null]));
  const all = {
    ...unset,
    samprate: SAMPLE_RATE,
    input_endian: "little",
    ...(kind === "grammar" && TUNING_DEFAULTS),
    ...Object.fromEntries(typed),
  };
  process.stdout.write(`${JSON.stringify(all, null, 2)}\n`);
}

function ofPhrases(words: HeardWord[]): Transcript {
  return { words, confidence: Math.max(0, ...words.map(({ confidence }) => confidence)), seconds: 0 };
}

async function single(
  audio: AsyncIterable<Int16Array>,
  recognizer: SpeechRecognizer | undefined,
  profile: Profile,
  log: Log,
): Promise<Result> {
  const samples = await allSamples(audio);
  const phrases: HeardWord[] = [];
  if (!recognizer) for await (const phrase of keyPhrasesIn([samples], profile, log)) phrases.push(phrase);
  return [recognizer ? await recognizer.transcribe(samples) : ofPhrases(phrases), 0, samples.length / SAMPLE_RATE];
}

async function* live(
  audio: AsyncIterable<Int16Array>,
  recognizer: SpeechRecognizer | undefined,
  profile: Profile,
  log: Log,
): AsyncGenerator<Result> {
  if (!recognizer) {
    for await (const phrase of keyPhrasesIn(audio, profile, log)) yield [ofPhrases([phrase]), phrase.start, phrase.end];
    return;
  }
  for await (const item of commandsIn(audio, recognizer, profile.settings)) {
    if (item.kind === "segment")
      yield [shifted(item.verdict, item.start), item.start, item.start + item.samples.length / SAMPLE_RATE];
  }
}
