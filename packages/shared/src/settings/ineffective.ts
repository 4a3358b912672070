// Settings that are valid, but that the others leave without effect.
import type { Fault, Place } from "../base/errors.js";
import { didYouMean } from "../base/suggest.js";
import { defaultSettings, type SettingKey, type Settings } from "./schema.js";

/** Settings that have an effect only with some values of another. */
interface Dependence {
  keys: SettingKey[];
  other: SettingKey;
  works(value: Settings[SettingKey]): boolean;
  /** Completes "… has no effect". */
  when: string;
  fix: string;
}

function replacedBy(other: SettingKey, keys: SettingKey[], fix = "Remove one of them"): Dependence {
  return { keys, other, works: (value) => value === undefined, when: `while ${other} is set`, fix };
}

function needing(other: SettingKey, keys: SettingKey[], ...values: Settings[SettingKey][]): Dependence {
  const [first] = values;
  return {
    keys,
    other,
    works: (value) => (first === undefined ? value !== undefined : values.includes(value)),
    when: first === undefined ? `without ${other}` : `unless ${other} is ${first}`,
    fix: "Set that too, or remove this",
  };
}

const DEPENDENCES = [
  replacedBy("wake-word.model", ["wake-word.phrase", "wake-word.phrase-sensitivities"]),
  replacedBy("audio.record-command", ["audio.device"], "Name the device in that command"),
  replacedBy(
    "mqtt.broker",
    ["mqtt.port", "mqtt.bind", "mqtt.allow-anonymous", "mqtt.tls.key", "mqtt.tls.port", "mqtt.tls.required"],
    "It is for the embedded broker. Another broker's port goes into its URL, as in mqtt://broker.local:1884",
  ),
  replacedBy("mqtt.password", ["mqtt.allow-anonymous"]),
  needing("mqtt.tls.certificate", ["mqtt.tls.port", "mqtt.tls.required"]),
  needing("wyoming.enabled", ["wyoming.port", "wyoming.bind", "wyoming.allow"], true),
  needing("home-assistant.url", ["home-assistant.token", "home-assistant.intents", "home-assistant.events"]),
  needing("speech-to-text.engine", ["speech-to-text.model"], "whisper", "auto"),
  needing("speech-to-text.engine", ["speech-to-text.denoise"], "sphinx", "auto"),
  needing("text-to-speech.engine", ["text-to-speech.wyoming.url"], "wyoming"),
  needing("text-to-speech.engine", ["text-to-speech.command"], "command", undefined),
  needing("text-to-speech.engine", ["text-to-speech.espeak.speak-command"], "espeak", undefined),
];

/** Notices for the settings in `file`. What a flag or a variable overrides is overridden on purpose. */
export function ineffectiveSettings(
  { settings, places }: { settings: Settings; places: Partial<Record<SettingKey, Place>> },
  file: string,
): Fault[] {
  const isInFile = (key: SettingKey): boolean => places[key]?.file === file;
  const isChosen = (key: SettingKey): boolean =>
    isInFile(key) && JSON.stringify(settings[key]) !== JSON.stringify(defaultSettings[key]);
  const notices = new Map<string, Fault>();
  for (const { keys, other, works, when, fix } of DEPENDENCES.toReversed()) {
    if (works(settings[other]) || (places[other] && !isInFile(other))) continue;
    for (const key of keys.filter(isChosen))
      notices.set(key, { file, ...places[key], cause: `${key} has no effect ${when}`, fix });
  }
  const [key, phrases] = ["wake-word.phrase-sensitivities" as const, settings["wake-word.phrase"]];
  if (!isInFile(key) || notices.has(key)) return [...notices.values()];
  const strays = Object.keys(settings[key]).filter((name) => !phrases.includes(name));
  return [
    ...notices.values(),
    ...strays.map((name) => ({
      file,
      ...places[key],
      cause: `the sensitivity for "${name}" has no effect`,
      fix: `${didYouMean(name, phrases)}Write the phrase exactly as in wake-word.phrase`,
    })),
  ];
}
