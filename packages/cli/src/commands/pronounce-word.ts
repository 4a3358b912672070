import { setTimeout as wait } from "node:timers/promises";
import { espeak } from "#hub/tts/engines/espeak";
import { marytts } from "#hub/tts/engines/marytts";
import { causeOf, describeFault, type Fault, InputError, ProfileError } from "#shared/base/errors";
import type { Pronunciation } from "#shared/language/pronunciation/dictionary";
import { Lexicon } from "#shared/language/pronunciation/lexicon";
import { modelFor, RESPELLING_CURE, whyNoPronunciations } from "#shared/sphinx/model-files";
import { type Command, positiveNumber, voiceOptions, wholeNumber, withOptions } from "../command.js";
import type { Context } from "../context.js";
import { soundOutput } from "../sinks.js";
import { argumentsOrLines } from "../streams.js";

interface Options {
  soundsLike?: boolean;
  quiet?: boolean;
  delay: number;
  nbest: number;
  newline?: boolean;
  wavSink?: string;
  marytts?: boolean;
}

export function describe(command: Command): Command {
  return withOptions(command, ...voiceOptions)
    .description("Print and speak how each word is expected to sound; phones may follow a word")
    .argument("[words...]")
    .option("--sounds-like", "what follows a word is in the form of sounds_like.txt")
    .option("-n, --nbest <n>", "how many guesses to give for an unknown word", wholeNumber, 5)
    .option("-q, --quiet", "do not speak")
    .option("-d, --delay <seconds>", "wait after each", positiveNumber, 0)
    .option("--newline", "print an empty line after each word");
}

export async function run(context: Context, options: Options, words: string[]): Promise<void> {
  const profile = context.profile();
  const reason = whyNoPronunciations(profile);
  if (reason) throw new InputError(`Pronunciations have no effect: ${reason}. ${RESPELLING_CURE}.`);
  const faults: Fault[] = [];
  const lexicon = new Lexicon(profile, modelFor(profile), faults);
  if (faults.length > 0) throw new ProfileError(faults);
  for (const notice of lexicon.notices) context.log.warn(describeFault(notice));
  const voice = options.marytts ? marytts : espeak;
  const output = soundOutput(options.wavSink, profile.settings);
  const text = options.wavSink === "-" ? process.stderr : process.stdout;
  let isQuiet = options.quiet;
  const speak = async (phones: Pronunciation): Promise<void> => {
    try {
      await output(await voice.pronounce(phones, profile.settings));
      await wait(options.delay * 1000);
    } catch (error) {
      if (options.wavSink !== undefined || options.marytts) throw error;
      // The phones are of use on a machine without a speaker, too.
      context.log.warn(`Going on without sound. ${causeOf(error)}`);
      isQuiet = true;
    }
  };
  for await (const [line] of argumentsOrLines(words)) {
    const [word, ...rest] = line.trim().split(/\s+/);
    let pronunciations: Pronunciation[] = [];
    try {
      pronunciations = pronunciationsOf(word, rest, lexicon, options);
    } catch (error) {
      context.fail(`${word}: ${causeOf(error)}`);
    }
    for (const phones of pronunciations) {
      text.write(`${word} ${phones}\n`);
      if (!isQuiet) await speak(phones);
    }
    if (options.newline) text.write("\n");
  }
}

function pronunciationsOf(
  word: string,
  rest: string[],
  lexicon: Lexicon,
  { soundsLike, nbest }: Options,
): Pronunciation[] {
  if (rest.length > 0) return soundsLike ? lexicon.soundsLike(rest.join(" ")) : [lexicon.checkPhones(rest)];
  const found = lexicon.lookUpOrGuess(word, Math.max(1, nbest));
  if (found.length === 0) throw new InputError("it cannot be said in this language");
  return found;
}
