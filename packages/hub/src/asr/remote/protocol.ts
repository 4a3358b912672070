import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import { digest } from "#shared/base/cache";
import { InputError } from "#shared/base/errors";
import { checkShape, parseMessage } from "#shared/protocol/messages";
import { TOPIC_LEVEL } from "#shared/protocol/topics";
import { REJECTION_REASONS } from "#shared/protocol/transcript";
import { type Settings, settingsShape } from "#shared/settings/schema";
import type { ModelFiles } from "#shared/sphinx/model-files";
import { type EngineChoice, isBuiltInEngine } from "../engines/choice.js";
import type { DecoderSetup } from "../pool/transcribers.js";

/** A worker of version 1 has only the built-in engine. It refuses version 2, and so never decodes with a worse engine. */
const FORMAT_VERSIONS = { builtInEngine: 1, namedEngine: 2 };
const LARGEST_GRAMMAR_BYTES = 128 * 1024 * 1024;

/** A worker says this often that it still has a job. */
export const HEARTBEAT_MS = 400;

/** A worker gets these settings from the hub, and no others. */
const sharedSettings = z.object(settingsShape).pick({
  "language.code": true,
  "wake-word.phrase": true,
  "speech-to-text.threshold": true,
  "speech-to-text.intent-thresholds": true,
  "speech-to-text.denoise": true,
  "voice-command.wait-seconds": true,
  "voice-command.silence-seconds": true,
  "voice-command.maximum-seconds": true,
});

const id = z.string().regex(TOPIC_LEVEL);
const automaton = z
  .object({ states: z.array(z.object({ isFinal: z.boolean(), arcs: z.array(z.tuple([z.string(), z.int().min(0)])) })) })
  .refine(({ states }) => states.every(({ arcs }, from) => arcs.every(([, to]) => to < from)), "has a loop");

const grammarShape = z.object({
  model: z.string(),
  /** What the hub hears with, unless that is the built-in engine. */
  engine: z.object({ name: z.string(), model: z.string().optional() }).optional(),
  settings: sharedSettings,
  intents: z.array(z.tuple([z.string(), automaton])),
  pronunciations: z.array(z.tuple([z.string(), z.array(z.string())])),
  slotWords: z.array(z.string()).optional(),
  everydayWords: z.array(z.string()).optional(),
  unusualWords: z.array(z.string()).optional(),
  usualIntents: z.array(z.string()).optional(),
});

export type SharedGrammar = z.output<typeof grammarShape>;

export const offerShape = z.object({
  job: id,
  grammar: z.string(),
  intents: z.array(z.string()).optional(),
  isWhole: z.boolean().optional(),
  isAnswer: z.boolean().optional(),
});

const word = z.object({ word: z.string(), start: z.number(), end: z.number(), confidence: z.number() });
const transcript = z.object({
  words: z.array(word),
  confidence: z.number(),
  rejection: z.enum(REJECTION_REASONS).optional(),
  runnerUp: z.object({ words: z.array(word), odds: z.number(), confidenceInEither: z.number() }).optional(),
  seconds: z.number(),
});

/** Without a transcript or a refusal, it is a heartbeat: the worker still has the job. */
export const reportShape = z.object({
  job: id,
  worker: id,
  transcript: transcript.optional(),
  isRefused: z.boolean().optional(),
});

export type WorkOffer = z.output<typeof offerShape>;
export type WorkReport = z.output<typeof reportShape>;

export function modelIdOf({ features, phones }: ModelFiles): string {
  return digest(JSON.stringify([features, phones]));
}

export function grammarIdOf(payload: Buffer): string {
  return digest(payload.toString("latin1"));
}

export function encodeGrammar({ profile, grammar, usualIntents }: DecoderSetup, engine: EngineChoice): Buffer {
  const { intents, pronunciations, slotWords, everydayWords, unusualWords, model } = grammar;
  const settings: Partial<Settings> = sharedSettings.parse(profile.settings);
  return gzipSync(
    JSON.stringify({
      version: FORMAT_VERSIONS[isBuiltInEngine(engine) ? "builtInEngine" : "namedEngine"],
      model: modelIdOf(model),
      engine: isBuiltInEngine(engine) ? undefined : { name: engine.name, model: engine.model?.name },
      settings,
      intents,
      pronunciations,
      slotWords,
      everydayWords,
      unusualWords,
      usualIntents,
    }),
  );
}

export function decodeGrammar(payload: Buffer): SharedGrammar {
  const json = parseMessage(z.looseObject({ version: z.number() }), unpacked(payload), LARGEST_GRAMMAR_BYTES);
  if (!Object.values(FORMAT_VERSIONS).includes(json.version))
    throw new InputError("the hub is of another release. Update both");
  return checkShape(grammarShape, json);
}

function unpacked(payload: Buffer): Buffer {
  try {
    return gunzipSync(payload, { maxOutputLength: LARGEST_GRAMMAR_BYTES });
  } catch {
    throw new InputError(`it is not a gzipped grammar of at most ${LARGEST_GRAMMAR_BYTES} bytes`);
  }
}
