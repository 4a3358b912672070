import { z } from "zod";
import { TOPIC_LEVEL } from "../protocol/topics.js";

const text = z.union([z.string().min(1), z.number().transform(String)], "must be text");
const path = z.string("must be a path").min(1, "must be a path");
const flag = z.union([z.boolean(), z.stringbool()], "must be true or false");

function number(least: number, most: number, whole = false): z.ZodType<number> {
  const expected = `must be a ${whole ? "whole " : ""}number from ${least} to ${most}`;
  const isInRange = (value: number): boolean => value >= least && value <= most && (!whole || value % 1 === 0);
  return z.preprocess(
    (value) => (typeof value === "string" && value.trim() !== "" ? Number(value) : value),
    z.number(expected).refine(isInRange, expected),
  );
}

const share = number(0, 1);
const seconds = number(0, 3600);
const count = number(1, 1e9, true);

const wordAction = z.enum(
  ["append", "overwrite_once", "overwrite_always"],
  "must be append, overwrite_once or overwrite_always",
);

const webUrl = z.url({ protocol: /^https?$/, error: "must be an http or https URL" });

const anyCase = text.transform((name) => name.toLowerCase());

const openEngine = anyCase.refine((engine) => engine === "pocketsphinx" || isWyomingUrl(engine), {
  error: "must be pocketsphinx, or a Wyoming server such as tcp://localhost:10300",
});

const list = z.union([z.array(text), text.transform((item) => [item])], "must be a list");
const port = number(0, 65535, true);
/** YAML reads a bare "false" as a boolean, and "off" as text. */
const sound = z
  .union([z.literal(false), path], "must be an audio file, or none")
  .transform((file) => (file === false || /^(none|off|false)$/i.test(file) ? "none" : file));

const wyomingUrl = text.refine(isWyomingUrl, { error: "must be a Wyoming server such as tcp://localhost:10200" });

function isWyomingUrl(url: string): boolean {
  return /^tcp:\/\/[^/]+:\d+$/.test(url) && URL.canParse(url);
}

const phrases = z.union(
  [z.array(text).min(1), text.transform((phrase) => [phrase])],
  "must be a phrase or a list of phrases",
);

const brokerUrl = z
  .string("must be a URL such as mqtt://hub.local:1883")
  .transform((url) => (url.includes("://") ? url : `mqtt://${url}`))
  .refine((url) => /^(mqtts?|wss?):\/\/[^/]/.test(url) && URL.canParse(url), {
    error: "must be a URL such as mqtt://hub.local:1883",
  });

const siteId = text.refine((id) => TOPIC_LEVEL.test(id) && id !== "all", {
  error: 'must have at most 200 characters, none of / + #, and not be "all"',
});

/** Every setting, by its dotted key. docs/settings.md explains them. */
export const settingsShape = {
  "language.code": text.default("en-us"),

  "training.sentences-file": path.default("sentences.ini"),
  "training.intents-directory": path.default("intents"),
  "training.custom-sentences-directory": path.default("custom_sentences"),
  "training.intent-whitelist": path.default("intent_whitelist"),
  "training.slots-directory": path.default("slots"),
  "training.slot-programs-directory": path.default("slot_programs"),
  "training.converters-directory": path.default("converters"),
  "training.custom-words-file": path.default("custom_words.txt"),
  "training.custom-words-action": wordAction.default("append"),
  "training.sounds-like-file": path.default("sounds_like.txt"),
  "training.sounds-like-action": wordAction.default("append"),
  "training.base-dictionary": path.optional(),
  "training.base-language-model": path.optional(),
  "training.base-language-model-weight": share.default(0),
  "training.replace-numbers": flag.default(true),

  "intent-recognition.fuzzy": flag.default(true),
  "intent-recognition.stop-words-file": path.default("stop_words.txt"),

  // The hub checks the name, because only it knows its engines.
  "speech-to-text.engine": anyCase.default("auto"),
  "speech-to-text.model": text.optional(),
  "speech-to-text.acoustic-model": path.optional(),
  "speech-to-text.open-engine": openEngine.default("pocketsphinx"),
  "speech-to-text.open-fallback": flag.default(false),
  "speech-to-text.threshold": share.default(0.5),
  "speech-to-text.intent-thresholds": z.record(z.string(), share, "must map intent names to numbers").default({}),
  "speech-to-text.denoise": z.enum(["auto", "always", "never"], "must be auto, always or never").default("auto"),
  "speech-to-text.workers": number(1, 256, true).optional(),

  "wake-word.phrase": phrases.default(["computer"]),
  "wake-word.sensitivity": share.default(0.5),
  "wake-word.phrase-sensitivities": z.record(z.string(), share, "must map phrases to numbers").default({}),
  "wake-word.verify": flag.default(true),
  "wake-word.model": path.optional(),
  "wake-word.streaming-sites": list.optional(),

  "voice-command.wait-seconds": seconds.default(8),
  "voice-command.silence-seconds": seconds.default(0.5),
  "voice-command.maximum-seconds": number(1, 3600).default(30),

  "voice-command.minimum-seconds": seconds.default(1),
  "voice-command.speech-seconds": seconds.default(0.1),
  "voice-command.before-seconds": seconds.default(0.5),
  "voice-command.skip-seconds": seconds.default(0),

  "dialogue.replies": z.record(z.string(), list, "must map intent names to sentences").default({}),
  "dialogue.answer-intents": list.optional(),
  "dialogue.unmatched-intent": text
    .refine((name) => /^[^+#\p{Cc}]{1,200}$/u.test(name), "must be the name of an intent")
    .optional(),
  "dialogue.ask-which": flag.default(true),
  "dialogue.skill-seconds": seconds.default(30),
  "dialogue.retries": number(0, 100, true).default(3),

  "rooms.names": z.record(z.string(), text, "must map sites to the names of their rooms").default({}),
  "rooms.slot": text.default("room"),
  "rooms.choose-best": flag.default(true),

  "timers.enabled": flag.optional(),
  "timers.names": list.optional(),
  "timers.rings": number(1, 100, true).default(3),

  "sounds.wake": sound.optional(),
  "sounds.done": sound.optional(),
  "sounds.error": sound.optional(),
  "sounds.timer": sound.optional(),

  "text-to-speech.engine": z
    .enum(
      ["built-in", "espeak", "marytts", "wyoming", "command", "piper"],
      "must be piper, built-in, espeak, marytts, wyoming or command",
    )
    .optional(),
  "text-to-speech.voice": text.optional(),
  "text-to-speech.normalize": flag.optional(),
  "text-to-speech.pronunciations": z.record(z.string().min(1), text, "must map words to their spellings").default({}),
  "text-to-speech.command": text.optional(),
  "text-to-speech.wyoming.url": wyomingUrl.default("tcp://localhost:10200"),
  "text-to-speech.self-speaking-sites": list.default([]),
  "text-to-speech.espeak.voice": text.optional(),
  "text-to-speech.espeak.speak-command": text.optional(),
  "text-to-speech.marytts.process-url": webUrl.default("http://localhost:59125/process"),
  "text-to-speech.marytts.voice": text.optional(),

  "audio.play-command": text.optional(),
  "audio.volume": share.default(1),
  "audio.device": text.optional(),
  "audio.record-command": text.optional(),

  "satellite.site": siteId.default("default"),
  "satellite.room": text.optional(),
  "satellite.state-command": text.optional(),

  "mqtt.broker": brokerUrl.optional(),
  "mqtt.username": text.optional(),
  "mqtt.password": text.optional(),
  "mqtt.password-file": path.optional(),
  "mqtt.port": port.default(1883),
  "mqtt.bind": text.default("127.0.0.1"),
  "mqtt.allow-anonymous": flag.default(false),
  "mqtt.tls.ca": path.optional(),
  "mqtt.tls.certificate": path.optional(),
  "mqtt.tls.key": path.optional(),
  "mqtt.tls.port": port.default(8883),
  "mqtt.tls.required": flag.default(true),

  "download.url": webUrl.default("https://github.com/dscripka/openWakeWord/releases/download/v0.5.1"),

  "http.enabled": flag.default(true),
  "http.port": port.default(12101),
  "http.bind": text.default("127.0.0.1"),
  "http.password": text.optional(),
  "http.password-file": path.optional(),
  "http.allow-anonymous": flag.default(false),

  "home-assistant.url": webUrl.optional(),
  "home-assistant.token": text.optional(),
  "home-assistant.token-file": path.optional(),
  "home-assistant.sentences": flag.default(true),
  "home-assistant.allow-unlocking": flag.default(false),
  "home-assistant.intents": list.default([]),
  "home-assistant.events": flag.default(false),
  "home-assistant.discovery": flag.default(true),
  "home-assistant.discovery-prefix": text
    .refine((prefix) => TOPIC_LEVEL.test(prefix.replaceAll("/", "")), "must be a topic without + or #")
    .default("homeassistant"),

  "wyoming.enabled": flag.default(false),
  "wyoming.open-speech": flag.default(true),
  "wyoming.port": port.default(10300),
  "wyoming.bind": text.default("127.0.0.1"),
  "wyoming.allow": list.default([]),

  "mdns.enabled": flag.default(true),

  "apps.enabled": flag.default(true),
  "apps.port": port.default(12778),
  "apps.bind": text.default("127.0.0.1"),
  "apps.password": text.optional(),
  "apps.password-file": path.optional(),
  "apps.allow-anonymous": flag.default(false),

  "storage.directory": path.optional(),
  "log.format": z.enum(["text", "json"], "must be text or json").default("text"),

  "limits.template-nesting": number(1, 500, true).default(100),
  "limits.slot-values": count.default(100_000),
  "limits.graph-states": count.default(2_000_000),
  "limits.slot-program-seconds": seconds.default(30),
  "limits.converter-seconds": seconds.default(5),
  "limits.app-seconds": seconds.default(10),
  "limits.service-seconds": seconds.default(60),
  "limits.command-age-seconds": seconds.default(10),
  "limits.spoken-characters": count.default(2000),
  "limits.queued-per-site": count.default(20),
  "limits.commands-per-decoder": count.default(10),
  "limits.decoder-lag-seconds": seconds.default(3),
  "limits.sites": count.default(1000),
  "limits.connections": count.default(2500),
  "limits.http-requests": count.default(16),
  "limits.apps": count.default(100),
  "limits.timers": count.default(1000),
  "limits.websocket-bytes": count.default(1024 * 1024),
  "limits.json-bytes": count.default(1024 * 1024),
  "limits.packet-bytes": count.default(8 * 1024 * 1024),
};

export type Settings = z.output<z.ZodObject<typeof settingsShape>>;
export type SettingKey = keyof typeof settingsShape;

export const defaultSettings: Settings = z.object(settingsShape).parse({});

export function isSettingKey(key: string): key is SettingKey {
  return Object.hasOwn(settingsShape, key);
}

export function milliseconds(settings: Settings, key: Extract<SettingKey, `${string}-seconds`>): number {
  return settings[key] * 1000;
}
