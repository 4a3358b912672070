import { InvalidArgumentError, Option } from "commander";
import { InputError } from "#shared/base/errors";
import type { SettingKey } from "#shared/settings/schema";

export type { Command } from "commander";

/** A mistake in the command line. The program exits with code 2. */
export class UsageError extends InputError {}

/** A flag that sets one setting, as --broker sets mqtt.broker. */
export class SettingOption extends Option {
  constructor(
    flags: string,
    description: string,
    readonly key: SettingKey,
  ) {
    super(flags, description);
  }
}

export const brokerOption = new SettingOption(
  "--broker <url>",
  "an MQTT broker, such as mqtt://hub.local",
  "mqtt.broker",
);

export const hubOptions = [
  new SettingOption("--mqtt-port <port>", "the port of the embedded broker (default: 1883)", "mqtt.port"),
  new SettingOption("--http-port <port>", "the port of the page and the HTTP API (default: 12101)", "http.port"),
];

export const siteOptions = [
  new SettingOption("--site <id>", 'this satellite\'s id, unique in the house (default: "default")', "satellite.site"),
  new SettingOption("--room <name>", "the room that intents name (default: the id)", "satellite.room"),
];

export const wakeOptions = [
  new SettingOption(
    "--wake-word <phrase>",
    'any phrase; repeat the flag for several (default: "computer")',
    "wake-word.phrase",
  ).argParser((phrase: string, earlier: string[] = []) => [...earlier, phrase]),
  new SettingOption("--sensitivity <0..1>", "higher wakes more easily (default: 0.5)", "wake-word.sensitivity"),
  new SettingOption("--model <file>", "an openWakeWord .onnx model, in place of a phrase", "wake-word.model"),
];

export const audioSourceOption = new Option(
  "-a, --audio-source <file>",
  'WAV or raw 16 kHz 16-bit mono in place of the microphone; "-" is stdin',
);

export const sourceOptions = [
  audioSourceOption,
  new Option("--chunk-size <bytes>", "accepted for voice2json's sake: no result depends on it"),
];

export const openOption = new Option("-o, --open", "transcribe any speech, with the open engine");

export const voiceOptions = [
  new Option("-w, --wav-sink <file>", 'write the WAV there in place of playing it; "-" is stdout'),
  new Option("--marytts", "speak with MaryTTS"),
];

export function withOptions<T extends { addOption(option: Option): T }>(command: T, ...options: Option[]): T {
  return options.reduce((extended, option) => extended.addOption(option), command);
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

export function positiveNumber(text: string): number {
  if (!(Number(text) >= 0 && Number(text) < 1e6)) throw new InvalidArgumentError("It must be a number from 0 up.");
  return Number(text);
}
