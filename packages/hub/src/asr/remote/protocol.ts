import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import type { ModelFiles } from "#shared/acoustic/model-files";
import { digest } from "#shared/cache";
import { EarshotError } from "#shared/faults";
import { checkShape, parseMessage } from "#shared/mqtt/messages";
import { TOPIC_LEVEL } from "#shared/mqtt/topics";
import { type Settings, settingsShape } from "#shared/settings/schema";
import { REJECTION_REASONS } from "#shared/transcript";
import type { DecoderSetup } from "../engines/sphinx/recognizers.js";

const FORMAT_VERSION = 1;
const LARGEST_GRAMMAR_BYTES = 128 * 1024 * 1024;

/** A worker says this often that it still has a job. */
export const HEARTBEAT_MS = 400;

/** A worker gets these settings from the hub, and no others. */
const sharedSettings = z.object(settingsShape).pick({
  "language.code": true,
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
  settings: sharedSettings,
  intents: z.array(z.tuple([z.string(), automaton])),
  pronunciations: z.array(z.tuple([z.string(), z.array(z.string())])),
  usualIntents: z.array(z.string()).optional(),
});

export type SharedGrammar = z.output<typeof grammarShape>;

export const offerShape = z.object({ job: id, grammar: z.string(), intents: z.array(z.string()).optional() });

const word = z.object({ word: z.string(), start: z.number(), end: z.number(), confidence: z.number() });
const transcript = z.object({
  words: z.array(word),
  confidence: z.number(),
  rejection: z.enum(REJECTION_REASONS).optional(),
  seconds: z.number(),
});

/** Without a transcript or a refusal, it says that the worker is at it. */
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

export function encodeGrammar({ profile, grammar, usualIntents }: DecoderSetup): Buffer {
  const { intents, pronunciations, model } = grammar;
  const settings: Partial<Settings> = sharedSettings.parse(profile.settings);
  return gzipSync(
    JSON.stringify({
      version: FORMAT_VERSION,
      model: modelIdOf(model),
      settings,
      intents,
      pronunciations,
      usualIntents,
    }),
  );
}

export function decodeGrammar(payload: Buffer): SharedGrammar {
  const json = parseMessage(z.looseObject({ version: z.number() }), unpacked(payload), LARGEST_GRAMMAR_BYTES);
  if (json.version !== FORMAT_VERSION) throw new EarshotError("the hub is of another release. Update both");
  return checkShape(grammarShape, json);
}

function unpacked(payload: Buffer): Buffer {
  try {
    return gunzipSync(payload, { maxOutputLength: LARGEST_GRAMMAR_BYTES });
  } catch {
    throw new EarshotError(`it is not a gzipped grammar of at most ${LARGEST_GRAMMAR_BYTES} bytes`);
  }
}
